# snakemake --profile config/profiles/slurm; docs/cluster.md explains how to adapt it.
executor: slurm
jobs: 200
local-cores: 2
retries: 2  # memory and run time double with each
latency-wait: 60
show-failed-logs: true
slurm-array-jobs: segment_shard,segment_own_shard,run_case,run_control
# squeue works with or without an accounting database.
slurm-status-command: squeue
slurm-init-seconds-before-status-checks: 10
