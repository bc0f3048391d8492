# snakemake --cores 2 mixing --configfile workflow/examples/mixing.yaml
experiments:
  mixing:
    benchmark: lfr
    parameters: {n: 250}
    vary: {mu: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8]}
    methods: [apbema, degree-corrected, louvain, "workflow/examples/mine.py:spectral"]
    realizations: 16
realizations_per_job: 80  # two jobs for each method
