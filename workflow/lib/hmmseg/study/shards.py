"""Dealing sequences into shards of about equal work, and joining the shards' results."""

import csv
import heapq
from collections.abc import Mapping, Sequence
from itertools import accumulate

import numpy as np

from hmmseg.errors import InputError
from hmmseg.io.files import FilePath, replacing
from hmmseg.io.tsv import format_rows, long_fields, read_rows, unguard


def shard_members(lengths: Sequence[int], shard: int, shards: int) -> list[int]:
    """The indices in shard 1, 2, …: longest first, each to the shard with least work so far."""
    loads = [(0, number) for number in range(1, shards + 1)]
    members = []
    for index in sorted(range(len(lengths)), key=lambda index: -lengths[index]):
        load, number = loads[0]
        heapq.heapreplace(loads, (load + lengths[index], number))
        if number == shard:
            members.append(index)
    return sorted(members)


def save_sequences(path: FilePath, row_starts: FilePath, sequences: Mapping[str, str]) -> None:
    """A table, and the byte at which each row starts, so that a shard reads only its own rows."""
    rows = [format_rows([row]).encode() for row in [("id", "sequence"), *sequences.items()]]
    with replacing(path) as file:
        file.writelines(rows)
    with replacing(row_starts) as file:
        np.save(file, np.array(list(accumulate(map(len, rows)))))


def read_shard(
    path: FilePath, shard: int, shards: int, row_starts: FilePath | None = None
) -> dict[str, str]:
    """The sequences of one shard, by id."""
    if row_starts is None:
        rows = read_rows(path)
        members = shard_members([len(row["sequence"]) for row in rows], shard, shards)
        return {rows[at]["id"]: rows[at]["sequence"] for at in members}
    starts, lines = np.load(row_starts), []
    with open(path, "rb") as file, long_fields():
        if file.seek(0, 2) != starts[-1]:
            raise InputError(f"{path}: the file is truncated or edited; delete it and run again")
        for at in shard_members(np.diff(starts).tolist(), shard, shards):
            file.seek(starts[at])
            lines.append(file.read(starts[at + 1] - starts[at]).decode())
        return {unguard(name): unguard(text) for name, text in csv.reader(lines, delimiter="\t")}


def join_shards(
    files: Sequence[FilePath], lengths: Mapping[str, int], methods: Sequence[str]
) -> list[dict[str, str]]:
    """One row for each id and method, in their order; anything else is refused."""
    found: dict[tuple[str, str], dict[str, str]] = {}
    for file in files:
        for row in read_rows(file):
            name, method = row.get("id", ""), row.get("method", "")
            place = f"{file}: sequence {name!r}, method {method}"
            if name not in lengths or method not in methods:
                raise InputError(f"{place}: it does not belong to this run")
            if (name, method) in found:
                raise InputError(f"{place}: it is repeated")
            if len(row.get("path", "")) != lengths[name]:
                sizes = f"{len(row.get('path', ''))} states for {lengths[name]} positions"
                raise InputError(f"{place}: the path is truncated or overlong, with {sizes}")
            found[name, method] = row
    wanted = [(name, method) for name in lengths for method in methods]
    if missing := [key for key in wanted if key not in found]:
        name, method = missing[0]
        raise InputError(
            f"sequence {name!r}, method {method}: it is missing from the shards, as are "
            f"{len(missing) - 1} more; delete the folder of shards and run again"
        )
    return [found[key] for key in wanted]
