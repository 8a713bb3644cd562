# In:  the user's unlabelled sequences, and a model
# Out: segmented/<name>.tsv

import warnings
from contextlib import suppress

from hmmseg import options
from hmmseg.io.files import read_text


def has_contexts():
    """Whether the model has an order above 0. The rule that checks it says what is wrong with it."""
    if not config["model"]:
        return bool(config["order"])
    with suppress(InputError, ValueError, AttributeError):
        return bool(json.loads(read_text(config["model"])).get("order"))
    return False


def own_shards(wildcards):
    """Their number depends on the file. Only the planning process calls this, and so reads it."""
    from hmmseg.reading.reader import read_sequences

    try:
        with warnings.catch_warnings(action="ignore"):  # the rule that checks it warns
            records = read_sequences(config["sequences"], **OWN_READING | {"skip_bad": True})
    except InputError:
        records = []  # and that rule also says what is wrong
    positions = sum(len(record.sequence) for record in records)
    names = shard_names(len(records), positions, OWN_RUNS, config["shard_size"])
    return [f"{RESULTS}/segmented/{OWN_NAME}.parts/{name}.tsv" for name in names]


def own_paths(wildcards):
    if not OWN_NAME:
        raise WorkflowError("the target segment needs a file: --config sequences=FILE")
    return f"{RESULTS}/segmented/{OWN_NAME}.tsv"


OWN_DEFAULTS = {
    "em": EM,
    "posterior": {"starts": options.GIBBS_CHAINS, "max_iterations": options.GIBBS_SWEEPS},
}
OWN_READING = {**config["sequences_reading"], "skip_bad": config["skip_bad"]}
OWN_RUN = {"method": config["method"], **OWN_DEFAULTS.get(config["method"], CLIMB)}
if OWN_NAME and config["method"] != "posterior" and has_contexts():
    OWN_RUN["starts"] = None  # the model's default, as in the command
OWN_RUNS = {config["method"]: OWN_RUN}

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
