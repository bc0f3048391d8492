# snakemake --profile workflow/profiles/slurm --config realizations=100000 realizations_per_job=2000
# It needs the `cluster` extra, and a folder that all nodes share.
executor: slurm
jobs: 200
local-cores: 2
latency-wait: 60
# On a cluster without job accounting:
# slurm-status-command: squeue
# To name your partition and account:
# default-resources:
#   slurm_partition: short
#   slurm_account: my-group
