# In:  the user's genomes
# Out: results/annotate (or results/<name>): genes/<genome>.gff3 and the other formats, which the
#      shards write as they go; genomes.tsv; and totals.tsv, unless a file is bad

ANNOTATED = f"results/{config['name'] or 'annotate'}"


def annotation_totals(wildcards):
    if not config["genomes"]:
        raise WorkflowError("the target annotate needs files: --config genomes=FOLDER")
    return f"{ANNOTATED}/totals.tsv"


if config["genomes"]:
    from wiring.stages import annotation

    LISTS = annotation.lists_of(ANNOTATED)
    GENE_OPTIONS = {**config["gene_finding"], "skip_bad": config["skip_bad"]}
    GENE_FORMATS = GENE_OPTIONS.pop("formats")

    @cache
    def listed_genomes():
        with plain_refusal():
            return annotation.declare_genomes(config["genomes"])

    if workflow.is_main_process:
        listed_genomes()  # whatever the target, no job may replace one

    @cache
    def genome_shards():
        """Only a process that plans the table calls this. A cluster's job reads its own list."""
        with plain_refusal():
            return annotation.plan_shards(
                listed_genomes(), ANNOTATED, config["shard_size"], retry=workflow.is_main_process
            )

    def files_by_size(wildcards):
        files = annotation.read_members(LISTS, wildcards.batch).values()
        return sorted(filter(os.path.isfile, files), key=os.path.getsize)

    def shard_seconds(wildcards):
        return annotation.SECONDS_PER_BASE * sum(map(annotation.bases_in, files_by_size(wildcards)))

    if GENE_OPTIONS["prior"]:
        with plain_refusal():
            GENE_OPTIONS["prior"] = user_file("gene_finding.prior", GENE_OPTIONS["prior"])

    use rule step as annotate_shard with:
        """Find the genes of each genome of one shard."""
        input:
            [] if GENE_OPTIONS["prior"] else project_file(SHIPPED_PRIOR),
            record=checked("annotate_shard"),
        output:
            result=f"{ANNOTATED}/shards/{{batch,[0-9]+-[0-9a-f]+}}.json",
        pathvars:
            logs=f"{ANNOTATED}/logs",
            job="annotate_shard/{batch}",
        resources:
            **needs(
                seconds=shard_seconds,
                per_input_mb=0 if GENE_OPTIONS["meta"] else 60,  # a metagenome is streamed
                user_files=lambda wildcards: files_by_size(wildcards)[-1:],
            ),
        params:
            **script(
                "annotate_shard",
                formats=GENE_FORMATS,
                options=GENE_OPTIONS,
                untracked={"folder": ANNOTATED, "lists": LISTS},
            ),

    use rule step as tabulate_genomes with:
        """A row for each genome."""
        input:
            shards=lambda wildcards: [f"{ANNOTATED}/shards/{s}.json" for s in genome_shards()],
            record=checked("tabulate_genomes"),
        output:
            table=f"{ANNOTATED}/genomes.tsv",
        pathvars:
            logs=f"{ANNOTATED}/logs",
            job="tabulate_genomes",
        localrule: True
        params:
            **script(
                "tabulate_genomes",
                covers=lambda wildcards: annotation.digest(genome_shards()),
                untracked={"lists": LISTS},
            ),

    use rule step as total_genomes with:
        """The sums over the genomes; or a failure that names the bad files."""
        input:
            table=f"{ANNOTATED}/genomes.tsv",
            record=checked("total_genomes"),
        output:
            totals=f"{ANNOTATED}/totals.tsv",
        pathvars:
            logs=f"{ANNOTATED}/logs",
            job="total_genomes",
        retries: 0
        localrule: True
        params:
            **script("total_genomes"),
