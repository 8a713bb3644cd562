"""A step: the script that a rule runs, and the recipe that decides its result."""

import hashlib
import json
import os
import pickle
import sys
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from hmmseg.errors import InputError
from hmmseg.io.files import write_text
from hmmseg.study.digest import code_digest
from wiring import ROOT
from wiring.records import USER_FILE
from wiring.user_files import UserFile

LAUNCH = ROOT / "scripts/launch.py"


@dataclass(frozen=True)
class Step:
    """The arguments of ``script``."""

    name: str
    settings: Mapping[str, Any]
    covers: Any
    track_code: bool
    isolated: bool
    origin: tuple[str, str] | None
    untracked: Mapping[str, Any]

    def recipe(self, wildcards: Any) -> tuple[dict[str, Any], list[str]]:
        """All that decides a job's result besides its inputs; and the user's files among that."""
        user_files = []

        def value(given: Any) -> Any:
            return given(wildcards) if callable(given) else given

        def note(file: UserFile) -> dict[str, str]:
            user_files.append(file.path)
            return {USER_FILE: file.path}

        recipe = {
            "settings": {key: value(given) for key, given in self.settings.items()},
            "covers": value(self.covers),
            "code": _script_digest(self.name) if self.track_code else "",
        }
        return json.loads(json.dumps(recipe, default=note)), user_files

    def __repr__(self) -> str:
        return self.name


def script(
    name: str,
    /,
    *,
    covers: Any = None,
    track_code: bool = True,
    isolated: bool = False,
    origin: tuple[str, str] | None = None,
    untracked: Mapping[str, Any] | None = None,
    **settings: Any,
) -> dict[str, Step]:
    """The ``params`` of a rule that calls ``main`` in scripts/<stage>/<name>.py.

    Args:
        name: The script.
        covers: Whatever decides the list of the rule's inputs. It counts as a setting does, but
            the script does not get it.
        track_code: False for a download, which no edit outdates and a user may supply by hand.
        isolated: Run in a process of its own, for code that is not ours.
        origin: For the step that first reads a source: the setting that names it, and the result
            that is not to be replaced by that of another source.
        untracked: Arguments of ``main`` that cannot change the result.
        **settings: The other arguments of ``main``, besides the rule's named inputs and outputs.
            Each is JSON data, which may hold a ``user_file``, or a function of the wildcards.

    Returns:
        The keywords for ``params``.
    """
    return {"step": Step(name, settings, covers, track_code, isolated, origin, untracked or {})}


@cache
def _script_digest(name: str) -> str:
    """Parsing is a third of Snakemake's start, so it is done once for each text of the code."""
    scripts = [*ROOT.glob(f"scripts/*/{name}.py"), LAUNCH]
    text = b"".join([_library_text(), *map(Path.read_bytes, scripts)])
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    note = Path(home, "hmmseg/steps", hashlib.sha256(text).hexdigest())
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
    files = sorted(ROOT.glob("workflow/lib/**/*.py"))
    sources = [(str(file.relative_to(ROOT)), file.read_bytes()) for file in files]
    return hashlib.sha256(pickle.dumps((sys.version, sources))).digest()
