# Snakemake reads this for every run. It looks for it only here, beside the Snakefile.
__use_yte__: true
__definitions__:
  - from importlib.util import find_spec
# Progress on the console, and the full account in .snakemake/log/. A Snakemake from another
# environment lacks this logger, and goes on to the Snakefile, which says what to do.
?if find_spec("snakemake_logger_plugin_apbema"):
  logger: apbema
keep-going: true  # a bad file of your own does not hold up the figures
scheduler: greedy  # the default starts a solver for every job
