# snakemake --cores 2 scenarios --configfile workflow/examples/scenarios.yaml
scenarios:
  big-clique: {fig3: {clique_size: 10}, realizations: 200}
  few-starts: {starts: 20, realizations: 200}
