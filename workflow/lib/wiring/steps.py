"""How a rule calls its script, and what tells Snakemake that a result is out of date."""

import hashlib
import json
import os
import sys
from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from hmmseg.digest import code_digest
from hmmseg.errors import InputError
from wiring import ROOT

# The files go through standard input, as thousands of shards would not fit a command line.
RUN_SCRIPT = (
    '"$HMMSEG_PYTHON" "$HMMSEG_ROOT"/scripts/launch.py '
    "{params.script:q} {params.settings:q} {log:q} <<< {params.files:q}"
)


def locate_scripts(use_conda: bool) -> None:
    """In the environment, not in ``params``, so that moving the checkout outdates nothing."""
    os.environ["HMMSEG_PYTHON"] = "python" if use_conda else sys.executable
    os.environ["HMMSEG_ROOT"] = str(ROOT)


def script(
    name: str,
    /,
    *,
    by_content: tuple[str, ...] = (),
    untracked: Mapping[str, Any] | None = None,
    track_code: bool = True,
    **settings: Any,
) -> dict[str, Any]:
    """The ``params`` of a rule that runs ``main`` of scripts/<name>.py.

    Snakemake reruns the rule when its settings change, or the code that the script reaches,
    or the content of the files in ``by_content``. A setting may be a function of the
    wildcards. ``untracked`` settings reach the script, but outdate nothing.
    """

    def settings_of(wildcards: Any) -> str:
        values = {
            key: value(wildcards) if callable(value) else value for key, value in settings.items()
        }
        return json.dumps(values, sort_keys=True)

    def files_of(wildcards: Any, input: Any, output: Any) -> str:
        files = dict([*input.items(), *output.items()])
        return json.dumps({"files": files, "untracked": untracked or {}})

    params: dict[str, Callable[..., str]] = {
        "script": lambda wildcards: name,
        "settings": settings_of,
        "code": lambda wildcards: _script_digest(name) if track_code else "",
        "content": lambda wildcards: " ".join(map(_file_digest, by_content)),
        "files": files_of,
    }
    return params


@cache
def _script_digest(name: str) -> str:
    return code_digest([ROOT / "scripts" / f"{name}.py", ROOT / "scripts/launch.py"])


@cache
def _file_digest(path: str) -> str:
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def result_name(setting: str, path: str) -> str:
    """What the results of a user's file are called: its stem."""
    if not os.path.isfile(path):
        choices = " (nor is it simulated or pdb)" if setting == "corpus" else ""
        raise InputError(f"config: {setting}: there is no file {path!r}{choices}")
    stem = Path(Path(path).name.removesuffix(".gz")).stem
    if not stem.strip(". ") or set(path) & set("{}\n"):
        raise InputError(f"config: {setting}: Snakemake cannot use the name {path!r}; rename it")
    return stem
