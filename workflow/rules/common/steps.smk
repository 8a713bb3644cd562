# What all rules share. Each is `use rule step` or `use rule local_step`, and adds its input, its
# output, its script with the settings, and as `job` the name of its files under logs/.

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


use rule step as local_step with:
    """The pattern of rules that are too quick to send to a cluster; not a target."""
    localrule: True
