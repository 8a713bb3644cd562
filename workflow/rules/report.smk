# In:  all tables and figures
# Out: config.yaml, the table of claims, and report.html


use rule step as save_config with:
    """The merged settings, beside the results that they made."""
    input:
        record=checked("save_config"),
    output:
        saved="<results>/config.yaml",
    pathvars:
        job="save_config",
    localrule: True
    params:
        **script("save_config", settings=saved_settings(config)),


use rule step as judge_claims with:
    """A verdict on each of the paper's claims, by a stated rule, and the variants that change it."""
    input:
        **VARIED,
        cases=CASE_FILES,
        captions=captions("claims"),
        record=checked("judge_claims"),
    output:
        tables("Findings", "claims"),
        table_index="<results>/tables/claims.json",
        verdicts="<results>/verdicts.tsv",
    pathvars:
        job="judge_claims",
    localrule: True
    params:
        **script("judge_claims", changes=VARIANTS.changes, data=DATA, covers=[SPLITS, CASES]),


use rule step as plot_answer with:
    """The figure that the report opens with."""
    input:
        goodness=for_splits("goodness.tsv"),
        accuracy=f"<results>/{REFERENCE_SPLIT}/accuracy.tsv",
        published_goodness=published("goodness.tsv"),
        record=checked("plot_answer"),
    output:
        figures=figures("Findings", "answer" if config["corpus"] in BUILT_IN else "best_methods"),
    pathvars:
        job="plot_answer",
    localrule: True
    params:
        **script(
            "plot_answer",
            kind=config["corpus"] if config["corpus"] in BUILT_IN else "own",
            data=DATA,
            covers=SPLITS,
        ),


use rule step as write_report with:
    """One page that opens offline."""
    input:
        corpus="<results>/corpus.tsv",
        settings="<results>/config.yaml",
        cleaning=["<results>/cleaning.tsv"] if config["corpus"] == "pdb" else [],
        findings=rules.tabulate_extensions.output.findings,
        wins=rules.tabulate_extensions.output.wins,
        goodness=for_splits("goodness.tsv"),
        counts=for_splits("path_counts.tsv"),
        published_goodness=published("goodness.tsv"),
        verdicts=rules.judge_claims.output.verdicts,
        leads=rules.tabulate_sensitivity.output.leads,
        accuracy=for_splits("accuracy.tsv"),
        evidence=for_splits("evidence.tsv"),
        indexes=[
            rules.judge_claims.output.table_index,
            *([rules.compare_corpus.output.table_index] if config["corpus"] == "pdb" else []),
            rules.tabulate_comparison.output.table_index,
            rules.tabulate_sensitivity.output.table_index,
            rules.tabulate_algorithms.output.table_index,
            rules.tabulate_extensions.output.table_index,
        ],
        figures=[
            *rules.plot_answer.output,
            *rules.plot_comparison.output,
            *rules.plot_sensitivity.output,
            *rules.plot_algorithms.output,
            *rules.plot_extensions.output,
        ],
        captions=sorted(map(project_file, ROOT.glob("workflow/report/captions/*.rst"))),
        template=project_file("workflow/report/report.html"),
        parts=sorted(map(project_file, ROOT.glob("workflow/report/parts/*.html"))),
        record=checked("write_report"),
    output:
        page="<results>/report.html",
    pathvars:
        job="write_report",
    localrule: True
    params:
        **script(
            "write_report",
            name=CORPUS,
            changes=VARIANTS.changes,
            extras=EXTRAS,
            reference=SPLITS.index(REFERENCE_SPLIT),
        ),
