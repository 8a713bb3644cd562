# The flags that every run gets, beside those of any --profile.
rerun-incomplete: true  # redo what a killed run left half made
scheduler: greedy       # the default starts a solver for each choice among equal jobs
# Each finished job leaves the scheduler a timer of this period, which wakes it for ever after. At
# 4 s that was a fifth of a study's CPU time. messages.smk keeps the timers from delaying the exit.
max-jobs-per-timespan: 100000/10m
force-use-threads: true  # hand each job to a worker directly, not through a second Snakemake
