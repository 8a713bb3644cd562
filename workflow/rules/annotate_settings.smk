# The user's genomes, and how they are dealt into shards.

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
