# MAP segmentation in Bayesian hidden Markov models (Koloydenko, Kuljus and Lember), reproduced.
# corpus -> splits -> models -> paths, in shards -> scores -> tables -> figures -> report


# The first reads config/config.yaml, merges --config and --configfile into it, and checks that.
include: "workflow/rules/common.smk"
include: "workflow/rules/step.smk"
include: "workflow/rules/corpus.smk"
include: "workflow/rules/tasks.smk"
include: "workflow/rules/models.smk"
include: "workflow/rules/segmentation.smk"
include: "workflow/rules/comparison.smk"
include: "workflow/rules/sensitivity.smk"
include: "workflow/rules/algorithms.smk"
include: "workflow/rules/extensions.smk"
include: "workflow/rules/own_settings.smk"
include: "workflow/rules/own_sequences.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/gene_settings.smk"
include: "workflow/rules/genes.smk"
include: "workflow/rules/gene_finder.smk"
include: "workflow/rules/annotate_settings.smk"
include: "workflow/rules/annotate.smk"
include: "workflow/rules/messages.smk"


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
    """Not in all: the two studies below, or the one whose files the mirror has."""
    input:
        lambda _: [file for study in gene_studies() for file in getattr(rules, study).input],


rule gene_finder:
    """Rebuild the prior of hmmseg genes, and score it beside Pyrodigal on unseen genomes."""
    input:
        rules.report_finders.output,


rule gene_paths:
    """Genes from fit and segment, on six bacteria that are each left out in turn."""
    input:
        rules.report_genes.output,


rule annotate:
    """Genes for your own files: snakemake annotate --config genomes=FOLDER."""
    input:
        annotation_totals,


rule segment:
    """Paths for your own file: snakemake segment --config sequences=FILE."""
    input:
        own_paths,
