# snakemake --cores 2 mixing --configfile workflow/examples/mixing.yaml
experiments:
  mixing:
    benchmark: lfr
    parameters: {n: 250}
    vary: {mu: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8]}
    methods:
      APBEMA: apbema
      Degree-corrected block model: degree-corrected
      Louvain: louvain
      Spectral clustering: workflow/examples/mine.py:spectral
    measures: [ami, seconds]
    axis_labels: {mu: "mixing parameter μ"}
    realizations: 12
realizations_per_job: 60  # two jobs for each method
