# The flags that every run gets, beside those of any --profile.
rerun-incomplete: true  # redo what a killed run left half made
scheduler: greedy       # the default starts a solver for each choice among equal jobs
# Each finished job leaves the scheduler a timer of this period. At the default of 1 s, hundreds of
# them take half a core; a longer period only delays Snakemake's exit.
max-jobs-per-timespan: 400/4s
force-use-threads: true  # hand each job to a worker directly, not through a second Snakemake
