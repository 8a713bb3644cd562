# In:  nothing (simulated), three public files (pdb), or the user's file
# Out: corpus.tsv; for pdb also cleaning.tsv and removed.tsv


if config["corpus"] == "simulated":

    rule simulate_corpus:
        """Draw chains from the paper's hierarchical model."""
        input:
            centre=published("model-2014.tsv"),
        output:
            corpus=f"{RESULTS}/corpus.tsv",
        log:
            f"{LOGS}/simulate_corpus.log",
        benchmark:
            f"{LOGS}/simulate_corpus.benchmark.tsv"
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            **needs(),
        params:
            **script(
                "simulate_corpus",
                labels=config["labels"],
                seed=config["seed"],
                **config["simulation"],
            ),
        shell:
            RUN_SCRIPT

elif config["corpus"] == "pdb":

    rule fetch_source:
        """Get a pinned file. Its checksum says all about it, so no edit outdates it."""
        output:
            target="data/raw/{source}",
        log:
            f"{LOGS}/fetch_source/{{source}}.log",
        benchmark:
            f"{LOGS}/fetch_source/{{source}}.benchmark.tsv"
        localrule: True
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            **needs(),
        params:
            **script(
                "fetch_source",
                track_code=False,
                untracked={"mirror": config["mirror"]},
                sha256=lambda wildcards: SOURCES[wildcards.source].sha256,
            ),
        shell:
            RUN_SCRIPT

    rule clean_corpus:
        """Trim, filter and thin the real chains."""
        input:
            sources=expand("data/raw/{source}", source=SOURCES),
        output:
            corpus=f"{RESULTS}/corpus.tsv",
            summary=f"{RESULTS}/cleaning.tsv",
            removed=f"{RESULTS}/removed.tsv",
        log:
            f"{LOGS}/clean_corpus.log",
        benchmark:
            f"{LOGS}/clean_corpus.benchmark.tsv"
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            **needs(mem_mb=1200, seconds=10),
        params:
            **script("clean_corpus", labels=config["labels"]),
        shell:
            RUN_SCRIPT

else:
    CORPUS_FILES = {"source": config["corpus"]}
    if config["reading"].get("label_file"):
        CORPUS_FILES["labels_from"] = config["reading"]["label_file"]

    rule read_corpus:
        """Read the user's file. Its content outdates the results, whatever its date."""
        input:
            **{name: ancient(path) for name, path in CORPUS_FILES.items()},
        output:
            corpus=f"{RESULTS}/corpus.tsv",
        log:
            f"{LOGS}/read_corpus.log",
        benchmark:
            f"{LOGS}/read_corpus.benchmark.tsv"
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            **needs(per_input_mb=60),
        params:
            **script(
                "read_corpus",
                by_content=tuple(CORPUS_FILES.values()),
                labels=config["labels"],
                reading={**config["reading"], "skip_bad": config["skip_bad"]},
            ),
        shell:
            RUN_SCRIPT
