"""What the commands do with their file arguments."""

import os
from argparse import Namespace
from dataclasses import fields
from typing import Any

from hmmseg.corpora.reading import ReadOptions
from hmmseg.corpora.states import SIX_STATES
from hmmseg.errors import InputError
from hmmseg.files import STANDARD_STREAM


def check_files(chosen: Namespace) -> None:
    """Refuse, before any long work, an output that cannot be written or would replace an input."""
    inputs = [path for name in ("model", "data", "label_file") if (path := vars(chosen).get(name))]
    if inputs.count(STANDARD_STREAM) > 1:
        raise InputError("only one file can come from standard input")
    output = chosen.output
    if output == STANDARD_STREAM:
        return
    if os.path.isdir(output) or not os.path.basename(output):
        raise InputError(f"{output}: cannot be written: it is a folder, not a file")
    if not os.path.isdir(os.path.dirname(output) or "."):
        raise InputError(f"{output}: cannot be written: its folder does not exist")
    if os.path.isfile(output) and any(
        os.path.isfile(p) and os.path.samefile(p, output) for p in inputs
    ):
        raise InputError(f"{output}: the output would replace an input; choose another name")


def read_options(chosen: Namespace) -> dict[str, Any]:
    """Only ``fit`` has a choice of case: a model takes a letter in either, unless it has both."""
    given = {
        field.name: getattr(chosen, field.name)
        for field in fields(ReadOptions)
        if field.name in chosen
    }
    return {"keep_case": True} | given


def label_scheme(chosen: Namespace, states: str) -> str:
    """The user's choice; else the scheme that gives the model's states."""
    return str(chosen.labels or {SIX_STATES: "six", "CEH": "three"}.get(states, "as-is"))
