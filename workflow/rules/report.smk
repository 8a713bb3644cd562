# In:  all tables and figures
# Out: config.yaml, the table of claims, and report.html

# These cannot change a result of the study, so the results are the same bytes without them.
NOT_SAVED = ("mirror", "shard_size", "sequences", "sequences_reading", "model", "method")


rule save_config:
    """The merged settings, beside the results that they made."""
    output:
        saved=f"{RESULTS}/config.yaml",
    log:
        f"{LOGS}/save_config.log",
    benchmark:
        f"{LOGS}/save_config.benchmark.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        **script(
            "save_config",
            settings={key: value for key, value in config.items() if key not in NOT_SAVED},
        ),
    shell:
        RUN_SCRIPT


rule judge_claims:
    """A verdict on each of the paper's claims, by a stated rule."""
    input:
        goodness=for_splits("goodness.tsv"),
        counts=for_splits("path_counts.tsv"),
        concentrations=for_splits("concentrations.tsv"),
        cases=CASE_FILES,
        captions=captions("claims"),
    output:
        tables("Findings", "claims"),
        table_index=f"{RESULTS}/tables/claims.json",
    log:
        f"{LOGS}/judge_claims.log",
    benchmark:
        f"{LOGS}/judge_claims.benchmark.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        **script("judge_claims", data=DATA),
    shell:
        RUN_SCRIPT


rule write_report:
    """One page that opens offline."""
    input:
        corpus=f"{RESULTS}/corpus.tsv",
        settings=f"{RESULTS}/config.yaml",
        cleaning=[f"{RESULTS}/cleaning.tsv"] if config["corpus"] == "pdb" else [],
        findings=rules.tabulate_extensions.output.findings,
        indexes=[
            rules.judge_claims.output.table_index,
            rules.tabulate_comparison.output.table_index,
            rules.tabulate_algorithms.output.table_index,
            rules.tabulate_extensions.output.table_index,
        ],
        figures=[
            *rules.plot_comparison.output,
            *rules.plot_algorithms.output,
            *rules.plot_extensions.output,
        ],
        captions=sorted(map(project_file, ROOT.glob("workflow/report/captions/*.rst"))),
        template=project_file("workflow/report/report.html"),
    output:
        page=f"{RESULTS}/report.html",
    log:
        f"{LOGS}/write_report.log",
    benchmark:
        f"{LOGS}/write_report.benchmark.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        **script("write_report", name=CORPUS),
    shell:
        RUN_SCRIPT
