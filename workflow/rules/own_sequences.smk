# In:  the user's unlabelled sequences, and a model
# Out: segmented/<name>.tsv


if OWN_NAME:
    OWN = f"{RESULTS}/segmented/{OWN_NAME}.parts"
    OWN_MODEL = config["model"] or f"{RESULTS}/arbitrary/model.json"
    OWN_FILES = tuple(filter(None, [config["sequences"], config["model"]]))

    rule check_own_sequences:
        """Find every bad record before any long job starts."""
        input:
            source=ancient(config["sequences"]),
            model=OWN_MODEL,
        output:
            sequences=f"{OWN}/sequences.tsv",
            model_copy=f"{OWN}/model.json",
        log:
            f"{LOGS}/segmented/{OWN_NAME}/check.log",
        benchmark:
            f"{LOGS}/segmented/{OWN_NAME}/check.benchmark.tsv"
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            **needs(mem_mb=1000, per_input_mb=60),
        params:
            **script("check_sequences", by_content=OWN_FILES, reading=OWN_READING),
        shell:
            RUN_SCRIPT

    use rule segment_shard as segment_own_shard with:
        input:
            sequences=f"{OWN}/sequences.tsv",
            model=f"{OWN}/model.json",
        output:
            paths=f"{OWN}/{{shard}}-of-{{shards}}.tsv",
        log:
            f"{LOGS}/segmented/{OWN_NAME}/{{shard}}-of-{{shards}}.log",
        benchmark:
            f"{LOGS}/segmented/{OWN_NAME}/{{shard}}-of-{{shards}}.benchmark.tsv"
        resources:
            **shard_needs(lambda wildcards: OWN_RUNS),
        params:
            **script(
                "segment_shard",
                runs=OWN_RUNS,
                seed=config["seed"],
                shard=lambda wildcards: int(wildcards.shard),
                shards=lambda wildcards: int(wildcards.shards),
            ),

    use rule join_paths as join_own_paths with:
        input:
            sequences=f"{OWN}/sequences.tsv",
            shards=lambda wildcards: [f"{OWN}/{name}.tsv" for name in own_shard_names()],
        output:
            paths=f"{RESULTS}/segmented/{OWN_NAME}.tsv",
        log:
            f"{LOGS}/segmented/{OWN_NAME}/join.log",
        benchmark:
            f"{LOGS}/segmented/{OWN_NAME}/join.benchmark.tsv"
        params:
            **script("join_paths", methods=list(OWN_RUNS)),
