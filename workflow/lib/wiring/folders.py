"""Where results go, and that those of one file never take the place of another's."""

import os
import re
from collections.abc import Container, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from hmmseg.errors import InputError
from wiring.records import fingerprint, read_record, record_path
from wiring.settings import BUILT_IN

_RESERVED = (*BUILT_IN, "genes", "benchmark")
_NOT_FOR_SNAKEMAKE = re.compile(r"[{}\n]|<[a-z][a-z0-9_]*>")  # wildcards and path variables
_PACKED = re.compile(r"\.(gz|bz2|xz)$")
_REMEDY = "add name=NAME to --config for a results folder of its own"


class Folders(NamedTuple):
    """The names that the settings give to a run's results."""

    corpus: str  # what the corpus is called
    results: str
    own_name: str | None  # what the paths of the user's sequences are called


def folders_for(config: Mapping[str, Any]) -> Folders:
    """Raise InputError for a name that Snakemake would misread, or that is kept for the project."""
    source, sequences = config["corpus"], config["sequences"]
    corpus = source if source in BUILT_IN else _stem("corpus", source)
    name = config["name"] or corpus
    if _NOT_FOR_SNAKEMAKE.search(name) or "/" in name or name.startswith(".") or not name.strip():
        raise InputError(f"config: name: {name!r} cannot be a folder's name; set another name")
    if name.casefold() in _RESERVED and name != source:
        raise InputError(
            f"config: the results of {source} would go into results/{name}, which is kept for "
            f"the project's own study; {_REMEDY}"
        )
    return Folders(corpus, f"results/{name}", sequences and _stem("sequences", sequences))


def check_origins(config: Mapping[str, Any], written: Container[str]) -> None:
    """Raise InputError if a file to be written holds the results of another corpus or file."""
    _, results, own = folders_for(config)
    if f"{results}/chains.tsv" in written:
        logs = [f"{results}/logs/{verb}_corpus.log" for verb in ("simulate", "clean", "read")]
        _check_origin(Path(results, "chains.tsv"), logs, config, "corpus")
    if (paths := f"{results}/segmented/{own}.tsv") in written:
        _check_origin(
            Path(paths), [f"{results}/logs/segmented/{own}/check.log"], config, "sequences"
        )


def _stem(setting: str, path: str) -> str:
    stem = Path(_PACKED.sub("", Path(path).name)).stem
    found = _NOT_FOR_SNAKEMAKE.search(stem)
    if found or not stem.strip(". "):
        cause = f", because of {found[0]!r}" if found else ""
        raise InputError(
            f"config: {setting}: Snakemake cannot use the name {path!r}{cause}; "
            "rename the file, or give a link to it"
        )
    return stem


def _check_origin(result: Path, logs: list[str], config: Mapping[str, Any], setting: str) -> None:
    """A file may be edited or moved, but another file must not replace its results."""
    records = list(filter(None, (read_record(record_path(log)) for log in logs)))
    if not (records and result.exists()):
        return
    record = max(records, key=lambda record: record["time"])
    first, second = record["config"][setting], config[setting]
    if os.path.realpath(first) == os.path.realpath(second):
        return
    read = record["inputs"].get(first, {}).get("sha256")
    if os.path.isfile(second) and read == fingerprint(second)["sha256"]:
        return
    raise InputError(
        f"{result} was made from {first}, and that of {second} would replace it; "
        f"{_REMEDY}, or move {result if setting == 'sequences' else result.parent} away"
    )
