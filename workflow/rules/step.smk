# The pattern that every rule inherits.


rule step:
    """The pattern of all rules, which docs/workflow.md explains; not a target."""
    log:
        "<logs>/<job>.log",
    pathvars:
        job="step",
    conda:
        str(ROOT / "envs/environment.yaml")
    threads: PLAN.threads
    resources:
        **needs(),
    run:
        job = PLAN.job(rule, wildcards, input, output, log[0])
        if conda_env:  # set by --use-conda; only a shell command enters that environment
            shell("python {ROOT:q}/scripts/launch.py <<< {job:q}")
        else:
            run_job(job, params.step.isolated)
