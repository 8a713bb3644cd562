"""A sequence with its labels, as read and as checked."""

from typing import NamedTuple

from hmmseg.errors import InputError


class Record(NamedTuple):
    """``labels`` has one character for each symbol, or is None for an unlabelled sequence."""

    id: str
    sequence: str
    labels: str | None = None


class Chain(NamedTuple):
    """A record that is known to have labels."""

    id: str
    sequence: str
    labels: str


class Entry(NamedTuple):
    """What a parser found at one place in a file, and what was wrong with it, if anything."""

    line: int
    id: str
    sequence: str = ""
    labels: str | None = None
    fault: str | None = None


def labelled(record: Record) -> Chain:
    if record.labels is None:
        raise InputError(f"record {record.id!r} has no labels")
    return Chain(record.id, record.sequence, record.labels)
