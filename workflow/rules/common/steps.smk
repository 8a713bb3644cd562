# What all rules share. Each is `use rule step`, and adds its input, its output, its script with
# the settings, and as `job` the name of its files under logs/. One that is too quick to send to a
# cluster also says `localrule: True`, which Snakemake does not inherit.

import json

from wiring.hook import consult
from wiring.ledger import Ledger
from wiring.steps import LAUNCH, script
from wiring.workers import run_in_worker

LEDGER = Ledger(config, plans=workflow.is_main_process)
consult(LEDGER)


rule step:
    """The pattern of all rules; not a target."""
    log:
        "<logs>/<job>.log",
    pathvars:
        job="step",
    conda:
        str(ROOT / "envs/environment.yaml")
    resources:
        **needs(),
    run:
        job = LEDGER.describe(params.step, wildcards, input, output, log[0])
        if conda_env:  # set by --use-conda; only a shell command enters that environment
            line = json.dumps(job)
            shell("python {LAUNCH:q} <<< {line:q}")
        else:
            run_in_worker(job, params.step.isolated)
