# The flags that every run gets, beside those of any --profile.
rerun-incomplete: true  # redo what a killed run left half made
scheduler: greedy       # the default starts a solver for each choice among equal jobs
