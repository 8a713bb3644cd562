# MAP segmentation in Bayesian hidden Markov models (Koloydenko, Kuljus and Lember), reproduced.
# corpus -> splits -> models -> paths, in shards -> scores -> tables -> figures -> report


# Reads config/config.yaml, merges --config and --configfile into it, and checks the result.
include: "workflow/rules/common/settings.smk"
include: "workflow/rules/common/tasks.smk"
include: "workflow/rules/common/genomes.smk"
include: "workflow/rules/common/display.smk"
include: "workflow/rules/common/steps.smk"
include: "workflow/rules/corpus.smk"
include: "workflow/rules/models.smk"
include: "workflow/rules/segmentation.smk"
include: "workflow/rules/comparison.smk"
include: "workflow/rules/sensitivity.smk"
include: "workflow/rules/algorithms.smk"
include: "workflow/rules/extensions.smk"
include: "workflow/rules/own_sequences.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/genes.smk"


report: "workflow/report/workflow.rst"


rule all:
    """The whole study, and its report."""
    default_target: True
    input:
        rules.write_report.output,


rule comparison:
    """The paper's Example 2: frequentist, Bayesian and no training data."""
    input:
        rules.tabulate_comparison.output,
        rules.plot_comparison.output,
        rules.save_config.output,


rule sensitivity:
    """The comparison again, with one choice of ours changed at a time."""
    input:
        rules.tabulate_sensitivity.output,
        rules.plot_sensitivity.output,
        rules.save_config.output,


rule algorithms:
    """The paper's Example 1: sEM, sMM, VB and BEM on one chain."""
    input:
        rules.tabulate_algorithms.output,
        rules.plot_algorithms.output,
        rules.save_config.output,


rule extensions:
    """Beyond the paper: the likelihood prior, the search, the control and the accuracy."""
    input:
        rules.tabulate_extensions.output,
        rules.plot_extensions.output,
        rules.save_config.output,


rule genes:
    """Not in all: find the genes of six bacteria, each left out in turn, beside Pyrodigal."""
    input:
        rules.report_genes.output,


rule segment:
    """Paths for your own file: snakemake segment --config sequences=FILE."""
    input:
        own_paths,
