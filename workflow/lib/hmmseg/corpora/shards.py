"""Dealing sequences into shards of about equal work, and joining the shards' results."""

import heapq
from collections.abc import Mapping, Sequence

from hmmseg.errors import InputError
from hmmseg.files import FilePath
from hmmseg.tsv import read_rows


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
