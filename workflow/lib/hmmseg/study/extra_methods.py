"""A user's method in the study: a function in their file, or a table of another program's paths."""

import sys
import traceback
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from copy import deepcopy
from pathlib import Path
from types import ModuleType
from typing import Any

from hmmseg.api import Model
from hmmseg.errors import InputError, located
from hmmseg.evaluation.given_paths import checked_path
from hmmseg.reading.paths import read_paths

PathFinder = Callable[[str, str], Any]  # from a record's id and sequence
_MODULE = "_extra_method"


def from_table(file: Path) -> PathFinder:
    """Rows for other records are ignored, so one table can serve several splits."""
    paths = read_paths(file)

    def look_up(name: str, sequence: str) -> str:
        if name not in paths:
            raise InputError(f"{file} has no path for it")
        return paths[name]

    return look_up


def from_function(file: Path, name: str, model: Model, options: Mapping[str, Any]) -> PathFinder:
    """Run the file, which may import those beside it, and bind its function to the model."""
    module = sys.modules[_MODULE] = ModuleType(_MODULE)
    module.__file__ = str(file)
    sys.path.insert(0, str(file.parent.absolute()))
    sys.dont_write_bytecode = True  # the user's folder is not ours to write in
    with _users_code(file, f"loading {file}"):
        exec(compile(file.read_bytes(), file, "exec"), vars(module))
    function = vars(module).get(name)
    if not callable(function):
        raise InputError(f"{file} has no function {name!r}")

    def call(record: str, sequence: str) -> object:
        with _users_code(file, name):
            # A copy, so that no record's path depends on which others share its shard.
            return function(model, sequence, **deepcopy(options))

    return call


@contextmanager
def _users_code(file: Path, doer: str) -> Iterator[None]:
    try:
        yield
    except (Exception, SystemExit) as error:
        traceback.print_exc(file=sys.stdout)  # to the job's log
        frames = traceback.extract_tb(error.__traceback__)
        lines = [f" ({file}, line {f.lineno})" for f in frames if f.filename == str(file)]
        cause = ": ".join(filter(None, [type(error).__name__, str(error)]))
        raise InputError(f"{doer} raised {cause}{''.join(lines[-1:])}") from None


def path_rows(
    method: str, find: PathFinder, model: Model, sequences: Mapping[str, str]
) -> Iterator[dict[str, object]]:
    """Rows like those of our methods. A path that the model rules out has a log_joint of -inf."""
    for name, sequence in sequences.items():
        with located(f"method {method!r}, record {name!r}"):
            path = checked_path(model, sequence, find(name, sequence))
            log_joint = model.log_joint(sequence, path)
            unknown = model.count_unknown(model.encode(sequence))
        yield {
            "id": name,
            "method": method,
            "path": path,
            "log_joint": log_joint,
            "unknown": unknown,
        }
