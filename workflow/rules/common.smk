# The checked settings, and the names that all stages share.

import os
import sys
import warnings
from functools import cache
from pathlib import Path

from snakemake.settings.types import DeploymentMethod

sys.path.insert(0, str(Path(workflow.basedir, "workflow", "lib")))

from hmmseg import options
from hmmseg.corpora.reading import read_sequences
from hmmseg.corpora.sources import SOURCES
from hmmseg.errors import InputError
from wiring import ROOT
from wiring.recovery import resume_after_a_kill
from wiring.settings import load_settings
from wiring.sizes import needs, shard_names, shard_needs
from wiring.steps import RUN_SCRIPT, locate_scripts, result_name, script

try:
    config.update(load_settings(ROOT / "config/config.yaml", config))
    OWN_CORPUS = config["corpus"] not in ("simulated", "pdb")
    CORPUS = result_name("corpus", config["corpus"]) if OWN_CORPUS else config["corpus"]
    OWN_NAME = config["sequences"] and result_name("sequences", config["sequences"])
except InputError as error:
    raise WorkflowError(str(error)) from None

# Snakemake would take <word> in the name of a user's file for a variable. We use none.
workflow.pathvars.apply = lambda path: path
resume_after_a_kill(workflow)
locate_scripts(DeploymentMethod.CONDA in workflow.deployment_settings.deployment_method)

RESULTS = f"results/{CORPUS}"
LOGS = f"{RESULTS}/logs"
ENVIRONMENT = str(ROOT / "envs/environment.yaml")
SPLITS = [name for name, split in config["splits"].items() if split is not None]
CASES = [name for name, grid in config["algorithms"]["cases"].items() if grid]
DATA = "simulated data" if config["corpus"] == "simulated" else f"corpus {CORPUS}"
BOOTSTRAP = {"resamples": config["resamples"], "seed": config["seed"]}
CLIMB = {"starts": config["starts"], "max_iterations": config["max_iterations"]}
GIBBS = {
    "starts": config["extensions"]["posterior_chains"],
    "max_iterations": config["extensions"]["posterior_sweeps"],
}
EM = {
    "starts": config["starts"],
    "max_iterations": config["em_max_iterations"],
    "tolerance": config["em_tolerance"],
}

# A task is what one shard does with each of its sequences: a model's file, and methods to run.
# EM has a task to itself, so that its settings outdate no other path.
TASKS = {
    "trained": (
        "model.json",
        {name: {"method": name, **CLIMB} for name in ("viterbi", "sem", "vb")},
    ),
    "untrained": ("model.json", {"em": {"method": "em", **EM}}),
    "posterior": ("model.json", {"posterior": {"method": "posterior", **GIBBS}}),
    "likelihood": (
        "model-likelihood.json",
        {
            "sem-likelihood": {"method": "sem", **CLIMB},
            "vb-likelihood": {"method": "vb", **CLIMB},
            "posterior-likelihood": {"method": "posterior", **GIBBS},
        },
    ),
}
OWN_DEFAULTS = {
    "em": EM,
    "posterior": {"starts": options.GIBBS_CHAINS, "max_iterations": options.GIBBS_SWEEPS},
}
OWN_READING = {**config["sequences_reading"], "skip_bad": config["skip_bad"]}
OWN_RUNS = {
    config["method"]: {"method": config["method"], **OWN_DEFAULTS.get(config["method"], CLIMB)}
}


wildcard_constraints:
    split="similar|arbitrary|longest",
    case="[12][ab]",
    task="|".join(TASKS),
    shard=r"\d+",
    shards=r"\d+",


def split_settings(split):
    defaults = {key: config[key] for key in ("train_size", "test_size")}
    return {**defaults, "typical_length": 200, **config["splits"][split]}


def split_choice(wildcards):
    """Without typical_length, which only sizes the jobs."""
    settings = split_settings(wildcards.split)
    return {key: value for key, value in settings.items() if key != "typical_length"}


def task_runs(wildcards):
    return TASKS[wildcards.task][1]


def methods_of(*tasks):
    return [method for task in tasks for method in TASKS[task][1]]


def shards_of(*tasks):
    def files(wildcards):
        split = split_settings(wildcards.split)
        size = split["test_size"], split["test_size"] * split["typical_length"]
        return [
            f"{RESULTS}/{wildcards.split}/shards/{task}/{name}.tsv"
            for task in tasks
            for name in shard_names(*size, TASKS[task][1], config["shard_size"])
        ]

    return files


@cache
def own_shard_names():
    """The number of jobs depends on the file, so it is read while the jobs are planned."""
    try:
        with warnings.catch_warnings(action="ignore"):  # the rule that checks it warns
            records = read_sequences(config["sequences"], **OWN_READING | {"skip_bad": True})
    except InputError:
        return ["1-of-1"]  # and that rule also says what is wrong
    positions = sum(len(record.sequence) for record in records)
    return shard_names(len(records), positions, OWN_RUNS, config["shard_size"])


def own_paths(wildcards):
    if not OWN_NAME:
        raise WorkflowError("the target segment needs a file: --config sequences=FILE")
    return f"{RESULTS}/segmented/{OWN_NAME}.tsv"


def for_splits(name):
    return [f"{RESULTS}/{split}/{name}" for split in SPLITS]


def project_file(path):
    """Relative, so that moving the checkout outdates nothing."""
    return os.path.relpath(ROOT / path)


def published(name):
    return project_file(f"data/published/{name}")


def captions(*kinds):
    return [project_file(f"workflow/report/captions/{kind}.rst") for kind in kinds]


def shown(folder, suffixes, category, kind, variants):
    """The files of one kind of table or figure. The first format goes into snakemake --report."""
    files = []
    for name in [kind] if variants is None else [f"{kind}_{variant}" for variant in variants]:
        first, other = (f"{RESULTS}/{folder}/{name}.{suffix}" for suffix in suffixes)
        labels = {
            "name": name.replace("_", " "),
            "data": "simulated data" if "simulated" in name else DATA,
        }
        details = {"category": category, "subcategory": folder.capitalize(), "labels": labels}
        files += [report(first, caption=os.path.abspath(*captions(kind)), **details), other]
    return files


def tables(category, kind, variants=None):
    return shown("tables", ("tsv", "tex"), category, kind, variants)


def figures(category, kind, variants=None):
    return shown("figures", ("png", "pdf"), category, kind, variants)


def closing_words():
    words, used_corpus = f"The results are in {RESULTS}.", True
    if set(workflow.dag_settings.targets) == {"segment"}:
        words, used_corpus = f"The paths are in {own_paths(None)}.", not config["model"]
    if used_corpus and config["corpus"] == "simulated":
        words += (
            " The corpus was SIMULATED. For real proteins, run:\n"
            "    envs/run snakemake --cores 2 --config corpus=pdb"
        )
    return words
