"""Where results go, and that no study or file of the user's takes the place of another."""

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from hmmseg.errors import InputError
from wiring.provenance import read_record
from wiring.settings import BUILT_IN
from wiring.steps import file_digest

_RESERVED = (*BUILT_IN, "genes", "benchmark")
_NOT_FOR_SNAKEMAKE = re.compile(r"[{}\n]|<[a-z][a-z0-9_]*>")  # wildcards and path variables
_PACKED = re.compile(r"\.(gz|bz2|xz)$")
_REMEDY = "add name=NAME to --config for a results folder of its own"


class Folders(NamedTuple):
    corpus: str  # what the corpus is called
    results: str
    own_name: str | None  # what the paths of the user's sequences are called


def folders_for(config: Mapping[str, Any], check_origins: bool) -> Folders:
    source, sequences = config["corpus"], config["sequences"]
    corpus = source if source in BUILT_IN else _stem("corpus", source)
    for setting, path in (
        ("model", config["model"]),
        ("label_file", config["reading"].get("label_file")),
    ):
        if path and (sequences or setting != "model"):
            _stem(setting, path)
    name = config["name"] or corpus
    if _NOT_FOR_SNAKEMAKE.search(name) or "/" in name or name.startswith(".") or not name.strip():
        raise InputError(f"config: name: {name!r} cannot be a folder's name; set another name")
    if name.casefold() in _RESERVED and name != source:
        raise InputError(
            f"config: the results of {source} would go into results/{name}, which is kept for "
            f"the project's own study; {_REMEDY}"
        )
    folders = Folders(corpus, f"results/{name}", sequences and _stem("sequences", sequences))
    if check_origins:
        results = Path(folders.results)
        if not (sequences and config["model"]):
            for step in "simulate_corpus", "clean_corpus", "read_corpus":
                _check_origin(results / "corpus.tsv", results / "logs" / step, config, "corpus")
        if own := folders.own_name:
            check = results / f"logs/segmented/{own}/check"
            _check_origin(results / f"segmented/{own}.tsv", check, config, "sequences")
    return folders


def _stem(setting: str, path: str) -> str:
    if not os.path.isfile(path):
        choices = " (nor is it simulated or pdb)" if setting == "corpus" else ""
        raise InputError(f"config: {setting}: there is no file {path!r}{choices}")
    stem = Path(_PACKED.sub("", Path(path).name)).stem
    found = _NOT_FOR_SNAKEMAKE.search(path)
    if found or not stem.strip(". "):
        cause = f", because of {found[0]!r}" if found else ""
        raise InputError(
            f"config: {setting}: Snakemake cannot use the name {path!r}{cause}; "
            "rename the file, or give a link to it"
        )
    return stem


def _check_origin(result: Path, job: Path, config: Mapping[str, Any], setting: str) -> None:
    """A file may be edited or moved, but another file must not replace its results."""
    record = read_record(Path(f"{job}.made.json"))
    if not (record and result.exists()):
        return
    first, second = record["config"][setting], config[setting]
    if os.path.realpath(first) == os.path.realpath(second):
        return
    if os.path.isfile(second) and record["recipe"]["content"][:1] == [file_digest(second)]:
        return
    raise InputError(
        f"{result} was made from {first}, and that of {second} would replace it; "
        f"{_REMEDY}, or delete {result if setting == 'sequences' else result.parent}"
    )
