# In:  nothing (simulated), three public files (pdb), or the user's file
# Out: chains.tsv, and corpus.tsv with its short runs turned to coil; for pdb also cleaning.tsv,
#      removed.tsv, label_distances.tsv and the tables that set it beside the paper's corpus

from hmmseg.study.corpora.sources import SOURCES

ORIGIN = "corpus", RESULTS
CORPUS_TSV = shared("corpus.tsv", *VARIANTS.CHAIN_KEYS, "min_helix", "min_strand")


use rule step as fetch_source with:
    """Get a pinned file. Its checksum says all about it, so no edit outdates it."""
    input:
        record=checked("fetch_source"),
    output:
        target="data/raw/{source}",
    pathvars:
        logs="data/raw/logs",
        job="{source}",
    wildcard_constraints:
        source="|".join(map(re.escape, SOURCES)),
    localrule: True
    params:
        **script(
            "fetch_source",
            covers=lambda wildcards: SOURCES[wildcards.source].sha256,
            track_code=False,
            untracked={"mirror": config["mirror"]},
        ),


if config["corpus"] == "simulated":

    use rule step as simulate_corpus with:
        """Draw chains from the paper's hierarchical model."""
        input:
            centre=published("model-2014.tsv"),
            record=checked("simulate_corpus"),
        output:
            corpus="<results>/{variant}chains.tsv",
        pathvars:
            job="{variant}simulate_corpus",
        params:
            **script(
                "simulate_corpus",
                origin=ORIGIN,
                simulation=setting("simulation"),
                labels=config["labels"],
                seed=config["seed"],
            ),

elif config["corpus"] == "pdb":

    use rule step as clean_corpus with:
        """Trim, filter and thin the real chains."""
        input:
            sources=lambda wildcards: [
                f"data/raw/{name}"
                for name in SOURCES
                if SOURCES[name].collection in setting("sources")(wildcards)
            ],
            record=checked("clean_corpus"),
        output:
            corpus="<results>/{variant}chains.tsv",
            summary="<results>/{variant}cleaning.tsv",
            removed="<results>/{variant}removed.tsv",
        pathvars:
            job="{variant}clean_corpus",
        resources:
            **needs(mem_mb=1200, seconds=10),
        params:
            **script(
                "clean_corpus",
                origin=ORIGIN,
                labels=config["labels"],
                near_duplicate_share=setting("near_duplicate_share"),
                unresolved=setting("unresolved"),
                covers=setting("sources"),
            ),

    use rule step as compare_corpus with:
        """How near each labelling rule comes to the published model; our corpus and theirs."""
        input:
            chains="<results>/chains.tsv",
            centre=published("model-2014.tsv"),
            published_corpus=published("corpus.tsv"),
            captions=captions("label_rules", "corpus", "matrices"),
            record=checked("compare_corpus"),
        output:
            tables("Corpus", "label_rules"),
            tables("Corpus", "corpus"),
            tables("Corpus", "matrices"),
            distances="<results>/label_distances.tsv",
            table_index="<results>/tables/corpus.json",
        pathvars:
            job="compare_corpus",
        params:
            **script(
                "compare_corpus",
                rules=config["label_rules"],
                chosen=[config["min_helix"], config["min_strand"]],
                data=DATA,
            ),

else:
    CORPUS_FILES = [NAMED[key] for key in ("corpus", "reading.label_file") if key in NAMED]

    use rule step as read_corpus with:
        """Read the user's file. Its content outdates the results, whatever its date."""
        input:
            record=checked("read_corpus"),
        output:
            corpus="<results>/chains.tsv",
        pathvars:
            job="read_corpus",
        resources:
            **needs(per_input_mb=60, user_files=CORPUS_FILES),
        params:
            **script(
                "read_corpus",
                origin=ORIGIN,
                source=NAMED["corpus"],
                covers=CORPUS_FILES,
                labels=config["labels"],
                reading={**config["reading"], "skip_bad": config["skip_bad"]},
            ),


use rule step as label_corpus with:
    """Turn short helices and strands to coil."""
    input:
        chains=shared("chains.tsv", *VARIANTS.CHAIN_KEYS),
        record=checked("label_corpus"),
    output:
        corpus="<results>/{variant}corpus.tsv",
    pathvars:
        job="{variant}label_corpus",
    localrule: True
    params:
        **script(
            "label_corpus",
            labels=config["labels"],
            min_helix=setting("min_helix"),
            min_strand=setting("min_strand"),
        ),
