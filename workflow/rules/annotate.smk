# In:  the user's genomes
# Out: results/annotate (or results/<name>): genes/<genome>.gff3 and the other formats, which the
#      shards write as they go; genomes.tsv; and totals.tsv, unless a file is bad

if config["genomes"]:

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
