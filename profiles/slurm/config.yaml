# snakemake --workflow-profile slurm --config preset=paper
# Add your account and partition here, under default-resources, as slurm_account and slurm_partition.
executor: slurm
jobs: 500
local-cores: 2
latency-wait: 60
scheduler: greedy
keep-going: true
rerun-incomplete: true
nolock: true
show-failed-logs: true
retries: 2
# Batches of runs and tuning jobs work out their own time and memory. These are for the rest.
default-resources:
  runtime: 60
  mem_mb: 4000
