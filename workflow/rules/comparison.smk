# In:  <split>/test.tsv, model.json and paths.tsv
# Out: <split>/scores.tsv, goodness.tsv and path_counts.tsv; the tables and figures of Example 2

COMPARISON = "Comparison (Example 2)"


rule score_paths:
    """The goodness of every path and of the target path, for each c."""
    input:
        test=f"{RESULTS}/{{split}}/test.tsv",
        model=f"{RESULTS}/{{split}}/model.json",
        paths=[f"{RESULTS}/{{split}}/paths.tsv"],
    output:
        scores=f"{RESULTS}/{{split}}/scores.tsv",
    log:
        f"{LOGS}/{{split}}/score_paths.log",
    benchmark:
        f"{LOGS}/{{split}}/score_paths.benchmark.tsv"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(seconds=config["test_size"] / 200),
    params:
        **script(
            "score_paths", c_values=config["c_values"], methods=methods_of("trained", "untrained")
        ),
    shell:
        RUN_SCRIPT


rule sum_goodness:
    """The paper's two relative measures, with intervals."""
    input:
        scores=f"{RESULTS}/{{split}}/scores.tsv",
    output:
        goodness=f"{RESULTS}/{{split}}/goodness.tsv",
    log:
        f"{LOGS}/{{split}}/sum_goodness.log",
    benchmark:
        f"{LOGS}/{{split}}/sum_goodness.benchmark.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        **script("sum_goodness", **BOOTSTRAP),
    shell:
        RUN_SCRIPT


rule count_paths:
    """Constant paths, agreement with sEM, and runs that hit their cap."""
    input:
        paths=f"{RESULTS}/{{split}}/paths.tsv",
    output:
        counts=f"{RESULTS}/{{split}}/path_counts.tsv",
    log:
        f"{LOGS}/{{split}}/count_paths.log",
    benchmark:
        f"{LOGS}/{{split}}/count_paths.benchmark.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        **script("count_paths", **BOOTSTRAP),
    shell:
        RUN_SCRIPT


rule tabulate_comparison:
    """Our values beside the published ones."""
    input:
        goodness=for_splits("goodness.tsv"),
        concentrations=for_splits("concentrations.tsv"),
        published_goodness=published("goodness.tsv"),
        published_concentrations=published("concentrations.tsv"),
        counts=for_splits("path_counts.tsv"),
        published_counts=published("path_counts.tsv"),
        captions=captions("sums", "ratios", "leads", "concentrations", "path_counts"),
    output:
        tables(COMPARISON, "sums", SPLITS),
        tables(COMPARISON, "ratios", SPLITS),
        tables(COMPARISON, "leads", SPLITS),
        tables(COMPARISON, "concentrations"),
        tables(COMPARISON, "path_counts"),
        table_index=f"{RESULTS}/tables/comparison.json",
    log:
        f"{LOGS}/tabulate_comparison.log",
    benchmark:
        f"{LOGS}/tabulate_comparison.benchmark.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        **script("tabulate_comparison", data=DATA),
    shell:
        RUN_SCRIPT


rule plot_comparison:
    """Goodness against c, for all splits and for each; and the concentrations."""
    input:
        goodness=for_splits("goodness.tsv"),
        concentrations=for_splits("concentrations.tsv"),
        published_goodness=published("goodness.tsv"),
        published_concentrations=published("concentrations.tsv"),
    output:
        figures=[
            *figures(COMPARISON, "goodness"),
            *figures(COMPARISON, "goodness", SPLITS),
            *figures(COMPARISON, "priors"),
        ],
    log:
        f"{LOGS}/plot_comparison.log",
    benchmark:
        f"{LOGS}/plot_comparison.benchmark.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        **script("plot_comparison", data=DATA),
    shell:
        RUN_SCRIPT
