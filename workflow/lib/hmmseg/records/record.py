"""A sequence with its labels, as read and as checked."""

from collections.abc import Sequence
from typing import NamedTuple

from hmmseg.errors import InputError


class Record(NamedTuple):
    """A sequence, as ``read`` gives it and as ``fit`` and ``write`` take it. It is a named tuple.

    Attributes:
        id: The record's name, which no other record of its file has.
        sequence: Its symbols, one character each.
        labels: Its true states, one character for each symbol; None if it has none. The
            character U+FFFD stands where a state is not known.
    """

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
    circular: bool = False

    @property
    def place(self) -> str:
        return f"record {self.id[:80]!r}" + (f" (line {self.line})" if self.line else "")


def labelled(record: Record) -> Chain:
    if record.labels is None:
        raise InputError(f"record {record.id!r} has no labels")
    return Chain(record.id, record.sequence, record.labels)


def check_missing_label(mark: object) -> None:
    if not (isinstance(mark, str) and len(mark) == 1 and mark.strip()):
        raise InputError(f"missing_label must be one character, and no blank, not {mark!r}")


def in_windows(records: Sequence[Record], window: int) -> list[Record]:
    """Cut each longer record into pieces, named ``id:first-last`` (from 1, both included)."""
    whole = {record.id for record in records if len(record.sequence) <= window}
    pieces = []
    for record in records:
        name, sequence, labels = record
        if len(sequence) <= window:
            pieces.append(record)
            continue
        for start in range(0, len(sequence), window):
            end = min(start + window, len(sequence))
            piece = f"{name}:{start + 1}-{end}"
            if piece in whole:
                raise InputError(f"a piece of {name!r} would have the id of the record {piece!r}")
            pieces.append(Record(piece, sequence[start:end], labels and labels[start:end]))
    return pieces
