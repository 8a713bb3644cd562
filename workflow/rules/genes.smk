# In:  config/genes.yaml, and the genomes and annotations that it names
# Out: results/genes: for each genome a model of the others, and paths and scores at each size;
#      scores.tsv, summary.tsv, their tables, a figure and report.html


use rule fetch_source as fetch_genome with:
    input:
        record=checked("fetch_genome"),
    output:
        target="data/raw/{file}",
    pathvars:
        logs="data/raw/logs",
        job="{file}",
    wildcard_constraints:
        file="|".join(map(re.escape, GENOME_FILES)),
    localrule: True
    params:
        **script(
            "fetch_source",
            sha256=lambda wildcards: GENOME_FILES[wildcards.file]["sha256"],
            url=lambda wildcards: GENOME_FILES[wildcards.file]["url"],
            track_code=False,
            untracked={"mirror": config["mirror"]},
        ),


ruleorder: fetch_genome > fetch_source


use rule step as label_genome with:
    """Paint the annotation; cut the test pieces, and list the true genes in each."""
    input:
        unpack(raw_files),
        record=checked("label_genome"),
    output:
        labelled=f"{GENES}/{{genome}}/labelled.tsv",
        tests=[f"{GENES}/{{genome}}/{size}/test.tsv" for size in STUDY.sizes],
        true_genes=[f"{GENES}/{{genome}}/{size}/true_genes.tsv" for size in STUDY.sizes],
    pathvars:
        logs=GENE_LOGS,
        job="{genome}/label_genome",
    resources:
        **needs(per_input_mb=200),
    params:
        **script(
            "label_genome",
            cuts=[STUDY.cut(size) for size in STUDY.sizes],
            checksums=lambda wildcards: [
                STUDY.genomes[wildcards.genome][kind]["sha256"] for kind in raw_files(wildcards)
            ],
        ),


use rule step as leave_genome_out with:
    """The other genomes, in windows, to train on."""
    input:
        genomes=lambda wildcards: [f"{GENES}/{g}/labelled.tsv" for g in other_genomes(wildcards)],
        record=checked("leave_genome_out"),
    output:
        train=temp(f"{GENES}/{{genome}}/train.tsv"),
    pathvars:
        logs=GENE_LOGS,
        job="{genome}/leave_genome_out",
    params:
        **script("leave_genome_out", window=STUDY.settings["window"], covers=other_genomes),


use rule fit_prior as fit_gene_prior with:
    input:
        corpus=f"{GENES}/{{genome}}/train.tsv",
        train=f"{GENES}/{{genome}}/train.tsv",
        record=checked("fit_gene_prior"),
    output:
        model=f"{GENES}/{{genome}}/model.json",
        concentrations=f"{GENES}/{{genome}}/concentrations.tsv",
    pathvars:
        logs=GENE_LOGS,
        job="{genome}/fit_prior",
    params:
        **script(
            "fit_prior",
            estimator=STUDY.settings["concentration"],
            order=STUDY.settings["order"],
            pseudocount=0,
            labels="genes",
            min_helix=1,
            min_strand=1,
        ),


use rule segment_shard as segment_gene_shard with:
    input:
        sequences=f"{GENES}/{{genome}}/{{size}}/test.tsv",
        model=f"{GENES}/{{genome}}/model.json",
        record=checked("segment_gene_shard"),
    output:
        paths=f"{GENES}/{{genome}}/{{size}}/shards/{{shard}}-of-{{shards}}.tsv",
    pathvars:
        logs=GENE_LOGS,
        job="{genome}/{size}/segment_shard/{shard}-of-{shards}",
    group:
        lambda wildcards: None
    resources:
        **needs(seconds=60, per_input_mb=80),
    params:
        **script("segment_shard", runs=GENE_RUNS, **SHARD),


use rule join_paths as join_gene_paths with:
    input:
        sequences=f"{GENES}/{{genome}}/{{size}}/test.tsv",
        shards=gene_shards,
        record=checked("join_gene_paths"),
    output:
        paths=f"{GENES}/{{genome}}/{{size}}/paths.tsv",
    pathvars:
        logs=GENE_LOGS,
        job="{genome}/{size}/join_paths",
    params:
        **script("join_paths", methods=list(GENE_RUNS)),


use rule step as run_pyrodigal with:
    """Trained on the genome if it is whole; on pieces, with its own ready models."""
    input:
        test=f"{GENES}/{{genome}}/{{size}}/test.tsv",
        record=checked("run_pyrodigal"),
    output:
        genes=f"{GENES}/{{genome}}/{{size}}/pyrodigal.gff3",
    pathvars:
        logs=GENE_LOGS,
        job="{genome}/{size}/run_pyrodigal",
    resources:
        **needs(seconds=20),
    params:
        **script(
            "run_pyrodigal",
            single=is_whole,
            genetic_code=lambda wildcards: STUDY.genomes[wildcards.genome].get("genetic_code", 11),
        ),


use rule step as score_genes with:
    """Each method's path and genes against the annotation."""
    input:
        test=f"{GENES}/{{genome}}/{{size}}/test.tsv",
        true_genes=f"{GENES}/{{genome}}/{{size}}/true_genes.tsv",
        paths=f"{GENES}/{{genome}}/{{size}}/paths.tsv",
        pyrodigal=f"{GENES}/{{genome}}/{{size}}/pyrodigal.gff3",
        record=checked("score_genes"),
    output:
        scores=f"{GENES}/{{genome}}/{{size}}/scores.tsv",
    pathvars:
        logs=GENE_LOGS,
        job="{genome}/{size}/score_genes",
    params:
        **script("score_genes", whole=is_whole),


use rule step as report_genes with:
    """Means over the genomes with their intervals, as tables, a figure and a page."""
    input:
        parts=[f"{GENES}/{g}/{size}/scores.tsv" for size in STUDY.sizes for g in STUDY.genomes],
        captions=captions("genes", "genes_by_genome", "gene_accuracy"),
        template=project_file("workflow/report/genes.html"),
        template_parts=[
            project_file(f"workflow/report/parts/{p}.html") for p in ("macros", "style")
        ],
        record=checked("report_genes"),
    output:
        expand(f"{GENES}/tables/{{t}}.{{s}}", t=["genes", "genes_by_genome"], s=["tsv", "tex"]),
        scores=f"{GENES}/scores.tsv",
        summary=f"{GENES}/summary.tsv",
        table_index=f"{GENES}/tables/genes.json",
        figures=[f"{GENES}/figures/gene_accuracy.{suffix}" for suffix in ("png", "pdf")],
        page=f"{GENES}/report.html",
    pathvars:
        logs=GENE_LOGS,
        job="report_genes",
    localrule: True
    params:
        **script("report_genes", settings=STUDY.settings, **BOOTSTRAP),
