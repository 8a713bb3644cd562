"""The workflow's own files of chains, which need none of the guesswork of ``reading``."""

from collections.abc import Iterable

from hmmseg.io.files import FilePath
from hmmseg.io.tsv import read_rows, write_rows
from hmmseg.records.record import Chain


def save_chains(path: FilePath, chains: Iterable[Chain]) -> None:
    write_rows(path, [chain._asdict() for chain in chains], Chain._fields)


def load_chains(path: FilePath) -> list[Chain]:
    return [Chain(row["id"], row["sequence"], row["labels"]) for row in read_rows(path)]
