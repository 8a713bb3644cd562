"""A step: the script that a rule runs, and the recipe that decides its result."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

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


STEPS: list[Step] = []


def script(
    name: str,
    /,
    *,
    covers: Any = None,
    track_code: bool = True,
    isolated: bool = False,
    untracked: Mapping[str, Any] | None = None,
    **settings: Any,
) -> dict[str, Callable[..., Step]]:
    """The ``params`` of a rule that calls ``main`` in scripts/<stage>/<name>.py.

    Args:
        name: The script.
        covers: Whatever decides the list of the rule's inputs. It counts as a setting does, but
            the script does not get it.
        track_code: False for a download, which no edit outdates and a user may supply by hand.
        isolated: Run in a process of its own, for code that is not ours.
        untracked: Arguments of ``main`` that cannot change the result.
        **settings: The other arguments of ``main``, besides the rule's named inputs and outputs.
            Each is JSON data, which may hold a ``user_file``, or a function of the wildcards.

    Returns:
        The keywords for ``params``.
    """
    step = Step(name, settings, covers, track_code, isolated, untracked or {})
    STEPS.append(step)
    # Snakemake does not track a parameter that is a function of the files; the ledger does that.
    return {"step": lambda wildcards, output: step}


@cache
def _script_digest(name: str) -> str:
    return code_digest([*ROOT.glob(f"scripts/*/{name}.py"), LAUNCH])
