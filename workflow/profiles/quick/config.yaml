# Every figure from a small sample: snakemake --profile workflow/profiles/quick
cores: all
# A file, since --config on the command line would replace a `config:` here as a whole.
configfile: sizes.yaml
