"""The workflow's own files of chains, which need none of the guesswork of ``reading``."""

import os
from collections.abc import Iterable
from functools import lru_cache

from hmmseg.io.files import FilePath
from hmmseg.io.tsv import read_rows, write_rows
from hmmseg.records.record import Chain


def save_chains(path: FilePath, chains: Iterable[Chain]) -> None:
    write_rows(path, [chain._asdict() for chain in chains], Chain._fields)


def load_chains(path: FilePath) -> list[Chain]:
    status = os.stat(path)
    return list(_chains(os.fspath(path), status.st_ino, status.st_size, status.st_ctime_ns))


@lru_cache(4)
def _chains(path: FilePath, *stamp: int) -> list[Chain]:
    """Dozens of jobs read one corpus, and one process runs many of them."""
    return [Chain(row["id"], row["sequence"], row["labels"]) for row in read_rows(path)]
