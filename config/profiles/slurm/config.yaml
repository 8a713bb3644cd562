# snakemake --profile config/profiles/slurm; docs/cluster.md explains how to adapt it.
executor: slurm
jobs: 200
local-cores: 2
cores: 1  # of one allocation, so the jobs of a group run one after another
group-components:
  small_jobs: 20
retries: 2  # memory and run time double with each
latency-wait: 60
show-failed-logs: true
slurm-pass-command-as-script: true  # otherwise a $ in a file's name is expanded
# squeue works with or without an accounting database.
slurm-status-command: squeue
slurm-init-seconds-before-status-checks: 10
