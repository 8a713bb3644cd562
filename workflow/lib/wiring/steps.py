"""How a rule calls its script, and what tells Snakemake that a result is out of date."""

import hashlib
import json
import os
import sys
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from hmmseg.errors import InputError
from hmmseg.io.files import write_text
from hmmseg.study.digest import PACKAGE, code_digest
from wiring import ROOT, STATE

# The job goes through standard input, as thousands of shards would not fit a command line.
RUN_SCRIPT = (
    '"$HMMSEG_PYTHON" "$HMMSEG_ROOT"/scripts/launch.py {params.script:q} {log:q} <<< {params.job:q}'
)


def locate_scripts(use_conda: bool) -> None:
    """In the environment, not in ``params``, so that moving the checkout outdates nothing."""
    os.environ["HMMSEG_PYTHON"] = "python" if use_conda else sys.executable
    os.environ["HMMSEG_ROOT"] = str(ROOT)


class Step(NamedTuple):
    """A script with all that decides its result, apart from the files that other rules make.

    Attributes:
        settings: Arguments of the script's ``main``; each may be a function of the wildcards.
        covers: What decides the list of input files.
        by_content: The user's files, whose content counts whatever their date.
    """

    name: str
    settings: Mapping[str, Any]
    covers: Any
    by_content: tuple[str, ...]
    track_code: bool

    def recipe(self, wildcards: Any) -> dict[str, Any]:
        def value(given: Any) -> Any:
            return given(wildcards) if callable(given) else given

        recipe = {
            "settings": {key: value(given) for key, given in self.settings.items()},
            "covers": value(self.covers),
            "code": _script_digest(self.name) if self.track_code else "",
            "content": list(map(file_digest, self.by_content)),
        }
        return dict(json.loads(json.dumps(recipe)))


@cache
def _script_digest(name: str) -> str:
    """Parsing is a sixth of a cluster job's start, so it is done once for each text of the code."""
    scripts = [*ROOT.glob(f"scripts/*/{name}.py"), ROOT / "scripts/launch.py"]
    text = b"".join([_library_text(), *map(Path.read_bytes, scripts)])
    note = STATE / "digests" / hashlib.sha256(text).hexdigest()
    with suppress(OSError):
        if digest := note.read_text():
            return digest
    digest = code_digest(scripts)
    with suppress(OSError, InputError):
        note.parent.mkdir(parents=True, exist_ok=True)
        write_text(note, digest)
    return digest


@cache
def _library_text() -> bytes:
    sources = [(str(p.relative_to(PACKAGE)), p.read_bytes()) for p in sorted(PACKAGE.rglob("*.py"))]
    return hashlib.sha256(repr((sys.version, sources)).encode()).digest()


@cache
def file_digest(path: str) -> str:
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
