"""Dealing the genomes of the target annotate into shards, so that a finished one stays finished.

A shard's result has a receipt for each genome: its name, and fingerprints of its file and its
outputs. A genome stays in that shard while its receipt holds; the others get new shards.
A shard's members are a list in .snakemake/ and no part of its recipe, so one can leave without
outdating the rest. A change of settings or code outdates a shard as it does any other job.
"""

import hashlib
import json
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from hmmseg.errors import InputError, located
from hmmseg.genes.file_names import FORMATS, distinct_stems, genome_files, is_genome_name
from hmmseg.io.files import read_text, write_text
from wiring.records import has_content
from wiring.user_files import refuse_to_replace, user_file

VERSION = 1
Members = dict[str, str]  # the file for each name
SECONDS_PER_BASE = 1.2e-7
_SHARD_BASES = 200_000_000  # beside whose work a job's start is small
_BASES_PER_PACKED_BYTE = 3.4


def lists_of(folder: str) -> str:
    """Where the members of the shards of this results folder are listed."""
    return f".snakemake/hmmseg/{folder}"


def read_members(lists: str, shard: str) -> Members:
    return dict(json.loads(Path(lists, f"{shard}.json").read_bytes()))


def read_receipts(result: Path) -> dict[str, Any]:
    """By the genome's name; none if the file is damaged or of another version."""
    with suppress(OSError, ValueError, TypeError, KeyError):
        if (content := json.loads(result.read_bytes()))["version"] == VERSION:
            return dict(content["receipts"])
    return {}


def outputs_of(folder: str, name: str) -> dict[str, Path]:
    """The file for each format that the genome may be written in."""
    return {format: Path(folder, "genes", f"{name}.{format}") for format in FORMATS}


def bases_in(file: str) -> float:
    """A rough count, from the file's size."""
    size = os.path.getsize(file) if os.path.isfile(file) else 0
    return size * (_BASES_PER_PACKED_BYTE if file.lower().endswith((".gz", ".bz2", ".xz")) else 1)


def plan_shards(
    files: Sequence[str], folder: str, shard_size: int | str, retry: bool
) -> dict[str, Members]:
    """The members of each shard, which are also written to its list.

    Args:
        files: What ``declare_genomes`` returns.
        folder: Of the results.
        shard_size: The setting.
        retry: Give a file that was bad another try, as the cause may have been outside it.

    Raises:
        InputError: If an output would replace an input.
    """
    results = sorted(Path(folder, "shards").glob("[0-9]*-*.json"))
    latest = {
        name: receipt | {"shard": result.stem}
        for result in results
        for name, receipt in read_receipts(result).items()
    }
    shards: dict[str, Members] = {}
    waiting: Members = {}
    named = _named(files, {name: receipt["file"] for name, receipt in latest.items()})
    refuse_to_replace(path for name in named for path in outputs_of(folder, name).values())
    for name, file in named.items():
        if name in latest and _holds(latest[name], file, outputs_of(folder, name), retry):
            shards.setdefault(latest[name]["shard"], {})[name] = file
        else:
            waiting[name] = file
    first = int(results[-1].name.partition("-")[0]) + 1 if results else 1
    for number, members in enumerate(_dealt(waiting, shard_size), first):
        # The digest keeps a dry run from rewriting the list of a shard that is running.
        shards[f"{number:06}-{digest(members)}"] = members
    os.makedirs(lists_of(folder), exist_ok=True)
    for shard, members in shards.items():
        write_text(f"{lists_of(folder)}/{shard}.json", json.dumps(members))
    return dict(sorted(shards.items()))


def digest(members: Mapping[str, Any]) -> str:
    return hashlib.sha256(json.dumps(members).encode()).hexdigest()[:10]


def declare_genomes(genomes: str | Sequence[str]) -> list[str]:
    """The files that the setting names, each as the user's. One of a list may be missing."""
    entries, paths = [genomes] if isinstance(genomes, str) else genomes, []
    with located("config: genomes"):
        for entry in entries:
            if not os.path.exists(entry) and len(entries) == 1:
                raise InputError(f"there is no file or folder {entry!r}")
            is_list = os.path.isfile(entry) and not is_genome_name(entry)
            paths += _lines_of(entry) if is_list else [entry]
        files = genome_files("./-" if path == "-" else path for path in paths)
    for file in filter(os.path.isfile, [*entries, *files]):
        user_file("genomes", file)
    return files


def _lines_of(listing: str) -> list[str]:
    """A path is taken from the working directory, or failing that from beside the list."""
    lines = [line.strip() for line in read_text(listing).split("\n")]
    paths = [os.path.expanduser(line) for line in lines if line and not line.startswith("#")]
    beside = [os.path.join(os.path.dirname(listing), path) for path in paths]
    paths = [
        other if os.path.exists(other) and not os.path.exists(path) else path
        for path, other in zip(paths, beside, strict=True)
    ]
    if not any(map(os.path.exists, paths)):
        raise InputError(
            f"{listing} is read as a list with a path on each line, but names no file that exists; "
            "if it is a genome, let its name end in .fa or .gb"
        )
    return paths


def _named(files: Sequence[str], earlier: Mapping[str, str]) -> Members:
    """A file keeps its name, and no other takes that name while the file exists."""
    kept = {file: name for name, file in earlier.items() if os.path.exists(file)}
    everyone = list(dict.fromkeys([*map(os.path.abspath, files), *kept]))
    names = dict(zip(everyone, distinct_stems(everyone), strict=True)) | kept
    named: Members = {}
    for file in files:
        if (other := named.setdefault(names[os.path.abspath(file)], file)) != file:
            raise InputError(f"config: genomes: {other} and {file} would share outputs; rename one")
    return named


def _holds(receipt: Mapping[str, Any], file: str, outputs: Mapping[str, Path], retry: bool) -> bool:
    if receipt["row"]["error"]:
        return not retry
    return has_content(file, receipt["content"]) and all(
        has_content(str(outputs[format]), known) for format, known in receipt["outputs"].items()
    )


def _dealt(waiting: Members, shard_size: int | str) -> Iterator[Members]:
    members: Members = {}
    bases = 0.0
    for name, file in waiting.items():
        members[name], bases = file, bases + bases_in(file)
        if len(members) == shard_size if isinstance(shard_size, int) else bases >= _SHARD_BASES:
            yield members
            members, bases = {}, 0
    if members:
        yield members
