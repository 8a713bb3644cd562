# What all rules share. Each is `use rule step`, and adds its input, its output, its script with
# the settings, and as `job` the name of its files under logs/. One that is too quick to send to a
# cluster also says `localrule: True`, which Snakemake does not inherit.

from snakemake.settings.types import DeploymentMethod

from wiring.steps import RUN_SCRIPT, locate_scripts

locate_scripts(DeploymentMethod.CONDA in workflow.deployment_settings.deployment_method)
script = LEDGER.script


rule step:
    """The pattern of all rules; not a target."""
    log:
        "<logs>/<job>.log",
    benchmark:
        "<logs>/<job>.benchmark.tsv"
    pathvars:
        job="step",
    conda:
        str(ROOT / "envs/environment.yaml")
    resources:
        **needs(),
    shell:
        RUN_SCRIPT
