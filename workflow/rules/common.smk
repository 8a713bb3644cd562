# What all rules share: the checked settings, and the names of files.

import gc
import json
import os
import re
import sys
from pathlib import Path

gc.freeze()  # or every collection would go through all that Snakemake has imported
sys.path.insert(0, str(Path(workflow.basedir, "workflow", "lib")))

from hmmseg.errors import InputError
from wiring import BUILT_IN, ROOT
from wiring.planning import Plan, plain_refusal
from wiring.settings import load_settings, names_for, overrides_in, saved_settings
from wiring.sizes import needs
from wiring.stages.variants import Variants
from wiring.steps import script
from wiring.user_files import named_files, user_file
from wiring.workers import run_job

CONFIG_FILES, ARGUMENTS = workflow.config_settings.configfiles, workflow.config_settings.config_args
with plain_refusal():
    overrides = overrides_in(CONFIG_FILES, ARGUMENTS, config)
    config.update(load_settings(ROOT / "config/config.yaml", overrides))
    NAMED = named_files(config, CONFIG_FILES)
    CORPUS, RESULTS, OWN_NAME = names_for(config)

PLAN = Plan(rules, config, logger, plans=workflow.is_main_process)
checked = PLAN.checked
VARIANTS = Variants(config)
SPLITS = [name for name, split in config["splits"].items() if split is not None]
REFERENCE_SPLIT = "arbitrary" if "arbitrary" in SPLITS else SPLITS[0]
CASES = [name for name, grid in config["algorithms"]["cases"].items() if grid]
DATA = "simulated data" if config["corpus"] == "simulated" else f"corpus {CORPUS}"
BOOTSTRAP = {"resamples": config["resamples"], "seed": config["seed"]}


pathvars:
    results=RESULTS,
    logs=f"{RESULTS}/logs",


# variant is the folder of a variant within the results, and empty for the main run.
wildcard_constraints:
    variant=r"(sensitivity/[\w.-]+/)?",
    split="|".join(map(re.escape, SPLITS)),
    case="[12][ab]",
    shard=r"\d+",
    shards=r"\d+",


def setting(key):
    """The value for the job's variant."""
    return lambda wildcards: VARIANTS.settings(wildcards.variant)[key]


def shared(name, *keys):
    """A variant has a file of its own only if it changes one of these settings."""
    return lambda wildcards: f"{RESULTS}/{VARIANTS.owner(wildcards.variant, keys)}{name}"


def for_splits(name, variants=("",)):
    return [f"{RESULTS}/{variant}{split}/{name}" for variant in variants for split in SPLITS]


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
        first, other = (f"<results>/{folder}/{name}.{suffix}" for suffix in suffixes)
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
