# Every figure from a small sample: snakemake --profile workflow/profiles/quick
cores: all
# An option on the command line replaces the same one here, so there are two ways to the sizes.
configfile: sizes.yaml
snakefile: Snakefile
