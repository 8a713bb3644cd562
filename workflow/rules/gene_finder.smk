# In:  config/gene-finder.yaml, config/genomes.tsv, and the public files that the table names
# Out: results/genes/finder: prior.npz; for each trial its pieces, their truth and each finder's
#      calls; scores.tsv, summary.tsv, calibration.tsv, their tables and figures, and report.html

FINDERS = ("long_frames", "unadapted", "hmmseg", "pyrodigal")
FINDER_TABLES = ["headline", "means", "leads", "calibration"]
FINDER_TABLES += [f"each_{trial}" for trial in FINDER_STUDY.trials]
FINDER_FIGURES = ("finder_leads_by_genome", "finder_probabilities")


wildcard_constraints:
    trial="|".join(FINDER_STUDY.trials),


use rule step as rebuild_prior with:
    """What ships in the package, from the genomes whose role is train."""
    input:
        fetched=FINDER_STUDY.raw("train"),
        record=checked("rebuild_prior"),
    output:
        prior=f"{FINDER}/prior.npz",
    pathvars:
        logs=GENE_LOGS,
        job="finder/rebuild_prior",
    resources:
        **needs(mem_mb=3000, seconds=300, per_input_mb=0),
    params:
        **script(
            "rebuild_prior",
            isolated=True,  # so that its memory is given back
            genomes=FINDER_STUDY.having("train"),
            credit=FINDER_STUDY.settings["credit"],
        ),


use rule step as cut_trials with:
    """The sequences that the finders are given, and what is annotated on them."""
    input:
        fetched=FINDER_STUDY.raw("test", "phage"),
        record=checked("cut_trials"),
    output:
        pieces=for_trials("pieces"),
        truths=for_trials("truth"),
    pathvars:
        logs=GENE_LOGS,
        job="finder/cut_trials",
    params:
        **script(
            "cut_trials",
            genomes=FINDER_STUDY.having("test", "phage"),
            trials=list(FINDER_STUDY.trials.values()),
        ),


use rule step as call_with_hmmseg with:
    input:
        pieces=f"{FINDER}/{{trial}}/pieces.tsv",
        prior=f"{FINDER}/prior.npz",
        record=checked("call_with_hmmseg"),
    output:
        calls=f"{FINDER}/{{trial}}/{{finder,hmmseg|unadapted}}.tsv",
    pathvars:
        logs=GENE_LOGS,
        job="finder/{trial}/{finder}",
    params:
        **script(
            "call_with_hmmseg",
            each_alone=are_contigs,
            adapt=lambda wildcards: wildcards.finder == "hmmseg",
        ),


use rule step as call_with_pyrodigal with:
    input:
        pieces=f"{FINDER}/{{trial}}/pieces.tsv",
        record=checked("call_with_pyrodigal"),
    output:
        calls=f"{FINDER}/{{trial}}/pyrodigal.tsv",
    pathvars:
        logs=GENE_LOGS,
        job="finder/{trial}/pyrodigal",
    params:
        **script("call_with_pyrodigal", each_alone=are_contigs),


use rule step as call_long_frames with:
    input:
        pieces=f"{FINDER}/{{trial}}/pieces.tsv",
        record=checked("call_long_frames"),
    output:
        calls=f"{FINDER}/{{trial}}/long_frames.tsv",
    pathvars:
        logs=GENE_LOGS,
        job="finder/{trial}/long_frames",
    params:
        **script("call_long_frames"),


use rule step as score_finders with:
    """Each genome's scores, their means with intervals, and the calibration of hmmseg."""
    input:
        truths=for_trials("truth"),
        calls=for_trials(*FINDERS),
        record=checked("score_finders"),
    output:
        scores=f"{FINDER}/scores.tsv",
        summary=f"{FINDER}/summary.tsv",
        calibration=f"{FINDER}/calibration.tsv",
    pathvars:
        logs=GENE_LOGS,
        job="finder/score_finders",
    params:
        **script("score_finders", **BOOTSTRAP),


use rule step as report_finders with:
    """Tables, figures and a page, which also says whether the prior equals the shipped one."""
    input:
        **rules.score_finders.output,
        prior=f"{FINDER}/prior.npz",
        shipped=project_file(SHIPPED_PRIOR),
        captions=captions(
            *(f"finder_{kind}" for kind in "headline means leads by_genome calibration".split()),
            *FINDER_FIGURES,
        ),
        template=project_file("workflow/report/gene-finder.html"),
        template_parts=[
            project_file(f"workflow/report/parts/{p}.html") for p in ("macros", "style")
        ],
        record=checked("report_finders"),
    output:
        expand(f"{FINDER}/tables/{{t}}.{{s}}", t=FINDER_TABLES, s=["tsv", "tex"]),
        table_index=f"{FINDER}/tables/tables.json",
        markdown=f"{FINDER}/tables/headline.md",
        figures=expand(f"{FINDER}/figures/{{f}}.{{s}}", f=FINDER_FIGURES, s=["png", "pdf"]),
        page=f"{FINDER}/report.html",
    pathvars:
        logs=GENE_LOGS,
        job="finder/report_finders",
    localrule: True
    params:
        **script("report_finders", settings=FINDER_STUDY.settings, genomes=FINDER_STUDY.genomes),
