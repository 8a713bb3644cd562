# How the user's own sequences are read, segmented and cut into shards.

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
