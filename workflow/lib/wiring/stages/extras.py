"""What a user adds to the study in the config: splits of any name, and methods of their own."""

import ast
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from hmmseg.errors import InputError
from hmmseg.study.names import METHOD_NAMES, column_name
from wiring.user_files import user_file

# A name goes into file names, wildcards and a cluster's command lines.
_NAME = re.compile(r"[^\W_]([\w .+-]{0,60}[\w+-])?")
# What else lies in a results folder.
_FOLDERS = (
    "algorithms",
    "control-simulated",
    "figures",
    "logs",
    "segmented",
    "sensitivity",
    "shards",
    "tables",
)
_FILES = (".tsv", ".yaml", ".html")
# Ours in the comparison and the accuracy, and the other columns of their tables.
_OURS = METHOD_NAMES.keys() - {"smm", "bem", "search"}
_TAKEN = {"id", "c", "target", *_OURS, *map(column_name, _OURS)}
# The jobs of a user's method are sized as if they ran one of ours: a function as one that takes
# 0.2 ms a position, and a table as one that takes no time.
_SIZED_AS = {
    "function": {"method": "em", "starts": 1000},
    "paths": {"method": "viterbi", "starts": 1},
}
_CONSTANTS = {"true": True, "false": False, "null": None}
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?", re.ASCII | re.IGNORECASE)


def in_use(entries: Mapping[str, Any]) -> dict[str, Any]:
    """null leaves an entry out."""
    return {name: entry for name, entry in entries.items() if entry is not None}


def check_extras(settings: Mapping[str, Any]) -> None:
    """Refuse what the schema cannot: a name that would collide, or a method given in two ways."""
    splits, methods = in_use(settings["splits"]), in_use(settings["extra_methods"])
    if not splits:
        raise InputError("splits: at least one must remain")
    _check_names("splits", splits, [*_FOLDERS, *(s for s in splits if s.lower().endswith(_FILES))])
    _check_names("extra_methods", methods, _TAKEN)
    for name, method in methods.items():
        given = in_use(method)
        if ("function" in given) == ("paths" in given):
            raise InputError(f"extra_methods.{name}: give either a function or paths")
        if "paths" in given and given.get("options"):
            raise InputError(f"extra_methods.{name}: options are for a function, not for paths")
        file, _, function = given.get("function", "").rpartition(":")
        if "function" in given and not (file and function.isidentifier()):
            wanted = "a file and a function in it, such as my_methods.py:icm"
            raise InputError(f"extra_methods.{name}: {given['function']!r} is not {wanted}")


def _check_names(key: str, names: Iterable[str], taken: Iterable[str]) -> None:
    """Some file systems do not tell capitals apart."""
    used = {name.casefold() for name in taken}
    for name in names:
        if not _NAME.fullmatch(name):
            raise InputError(
                f"{key}: {name!r} cannot be a name. Begin with a letter or digit, go on with up to "
                "60 of those, blanks and _ . + -, and do not end in a blank or a dot"
            )
        if name.casefold() in used:
            raise InputError(f"{key}: the name {name!r} is in use in the results; choose another")
        used.add(name.casefold())


def extra_tasks(methods: Mapping[str, Any], splits: Iterable[str]) -> dict[str, dict[str, Any]]:
    """A task for each of the user's methods, whose files are from now on protected.

    A missing file stops only the jobs that need it: the test sets come before a table of paths.
    """
    tasks = {}
    for name, method in in_use(methods).items():
        for split in splits:
            with suppress(InputError):
                extra_source(name, method, split)
        tasks[f"extra/{name}"] = {
            name: _SIZED_AS["function" if method.get("function") else "paths"]
        }
    return tasks


def extra_source(name: str, method: Mapping[str, Any], split: str) -> dict[str, Any]:
    """All that decides the method's paths for one split, besides the model and the sequences."""
    place = f"extra_methods.{name}"
    if not method.get("function"):
        table = method["paths"].replace("{split}", split)
        return {"method": name, "file": user_file(f"{place}.paths", table)}
    file, _, function = method["function"].rpartition(":")
    return {
        "method": name,
        "file": user_file(f"{place}.function", file),
        "modules": [user_file(f"{place}.function", path) for path in modules_beside(file)],
        "function": function,
        "options": typed_options(method.get("options") or {}),
    }


def typed_options(value: Any) -> Any:
    """--config leaves nested values as text, and no schema knows a user's arguments."""
    if isinstance(value, Mapping):
        return {key: typed_options(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(typed_options, value))
    if not isinstance(value, str):
        return value
    if _NUMBER.fullmatch(value):
        return int(value) if value.lstrip("+-").isdigit() else float(value)
    return _CONSTANTS.get(value.lower(), value)


def modules_beside(file: str) -> list[str]:
    """The files in its own folder that a Python file imports, at any depth."""
    folder, found = Path(file).parent, [Path(file)]
    for source in found:
        for name in _imported(source):
            package = folder / name
            files = package.rglob("*.py") if (package / "__init__.py").is_file() else ()
            found += [
                f for f in sorted([folder / f"{name}.py", *files]) if f.is_file() and f not in found
            ]
    return list(map(os.fspath, found[1:]))


def _imported(source: Path) -> Iterator[str]:
    # The job that loads the file says what is wrong with it.
    with suppress(OSError, SyntaxError, ValueError):
        for node in ast.walk(ast.parse(source.read_bytes())):
            if isinstance(node, ast.Import):
                yield from (alias.name.partition(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
                yield node.module.partition(".")[0]
