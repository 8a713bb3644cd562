# In:  the user's unlabelled sequences, and a model
# Out: segmented/<name>.tsv

if OWN_NAME:
    OWN = f"{RESULTS}/segmented/{OWN_NAME}.parts"
    OWN_MODEL = {"model": NAMED["model"]} if config["model"] else {}

    use rule step as check_own_sequences with:
        """Find every bad record before any long job starts."""
        input:
            **({} if OWN_MODEL else {"model": f"<results>/{REFERENCE_SPLIT}/model.json"}),
            record=checked("check_own_sequences"),
        output:
            sequences=f"{OWN}/sequences.tsv",
            row_starts=f"{OWN}/row_starts.npy",
            model_copy=f"{OWN}/model.json",
        pathvars:
            job=f"segmented/{OWN_NAME}/check",
        resources:
            **needs(
                mem_mb=1000, per_input_mb=60, user_files=[NAMED["sequences"], *OWN_MODEL.values()]
            ),
        params:
            **script(
                "check_sequences",
                source=NAMED["sequences"],
                **OWN_MODEL,
                reading=OWN_READING,
                origin=("sequences", f"{RESULTS}/segmented/{OWN_NAME}.tsv"),
            ),

    use rule segment_shard as segment_own_shard with:
        input:
            sequences=f"{OWN}/sequences.tsv",
            row_starts=f"{OWN}/row_starts.npy",
            model=f"{OWN}/model.json",
            record=checked("segment_own_shard"),
        output:
            paths=f"{OWN}/{{shard}}-of-{{shards}}.tsv",
        pathvars:
            job=f"segmented/{OWN_NAME}/{{shard}}-of-{{shards}}",
        group:
            lambda wildcards: shard_group(os.path.getsize(config["sequences"]), OWN_RUNS, wildcards)
        resources:
            **shard_needs(lambda wildcards: OWN_RUNS) | SHARD_RESOURCES,
        params:
            **script("segment_shard", runs=OWN_RUNS, **SHARD),

    use rule join_paths as join_own_paths with:
        input:
            sequences=f"{OWN}/sequences.tsv",
            shards=own_shards,
            record=checked("join_own_paths"),
        output:
            paths=f"{RESULTS}/segmented/{OWN_NAME}.tsv",
        pathvars:
            job=f"segmented/{OWN_NAME}/join",
        localrule: True
        params:
            **script("join_paths", methods=list(OWN_RUNS)),
