# The checked settings, and the folders that they name.

import gc
import os
import re
import sys
from pathlib import Path

gc.freeze()  # or every collection would go through all that Snakemake has imported
sys.path.insert(0, str(Path(workflow.basedir, "workflow", "lib")))

from hmmseg.errors import InputError
from hmmseg.study.corpora.sources import SOURCES
from wiring import ROOT
from wiring.folders import folders_for
from wiring.settings import BUILT_IN, load_settings, named_files, saved_settings
from wiring.user_files import user_file
from wiring.variants import Variants

try:
    given = workflow.config_settings.configfiles, workflow.config_settings.config_args
    config.update(load_settings(ROOT / "config/config.yaml", config, *given))
    NAMED = named_files(config)
    CORPUS, RESULTS, OWN_NAME = folders_for(config)
except InputError as error:
    raise WorkflowError(str(error)) from None


pathvars:
    results=RESULTS,
    logs=f"{RESULTS}/logs",


VARIANTS = Variants(config)
SPLITS = [name for name, split in config["splits"].items() if split is not None]
REFERENCE_SPLIT = "arbitrary" if "arbitrary" in SPLITS else SPLITS[0]
CASES = [name for name, grid in config["algorithms"]["cases"].items() if grid]
DATA = "simulated data" if config["corpus"] == "simulated" else f"corpus {CORPUS}"
BOOTSTRAP = {"resamples": config["resamples"], "seed": config["seed"]}


# variant is the folder of a variant within the results, and empty for the main run.
wildcard_constraints:
    variant=r"(sensitivity/[\w.-]+/)?",
    split="|".join(map(re.escape, SPLITS)),
    case="[12][ab]",
    shard=r"\d+",
    shards=r"\d+",


def named(*settings):
    """The user's files that these settings name."""
    return [NAMED[setting] for setting in settings if setting in NAMED]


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
