"""Intervals on a sequence, whichever format they come from or go to."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

FORWARD, REVERSE, NO_STRAND = "+", "-", "."
CODING = "CDS"
PSEUDOGENE = "of a pseudogene"  # a flaw


class Part(NamedTuple):
    """0-based and half-open."""

    start: int
    end: int
    strand: str = NO_STRAND


class Feature(NamedTuple):
    """One feature, joined from its parts.

    Attributes:
        record: The id of its sequence.
        kind: Its type in GFF3 or GenBank, its name in BED.
        parts: In the order in which it is read, 5' to 3'.
        phase: The bases before its first whole codon.
        lacks_start, lacks_stop: Whether it is cut short at its 5' end, and at its 3' end.
        line: Where the file gives it; 0 if that is not known.
        flaw: Why it cannot be used, in words that follow a number of features.
        code: The genetic code that the file declares for it (transl_table); else 0.
    """

    record: str
    kind: str
    parts: tuple[Part, ...]
    phase: int = 0
    lacks_start: bool = False
    lacks_stop: bool = False
    line: int = 0
    flaw: str | None = None
    code: int = 0

    @property
    def length(self) -> int:
        return sum(part.end - part.start for part in self.parts)

    @property
    def open_ends(self) -> tuple[bool, bool]:
        """Whether it is cut short on the left, and on the right."""
        ends = self.lacks_start, self.lacks_stop
        return ends[::-1] if self.parts[0].strand == REVERSE else ends

    def with_open_ends(self, left: bool, right: bool) -> "Feature":
        start, stop = (right, left) if self.parts[0].strand == REVERSE else (left, right)
        return self._replace(lacks_start=start, lacks_stop=stop)


class BadRow(NamedTuple):
    """``kind`` is the type of the row's feature, or empty if that cannot be told."""

    kind: str
    fault: str


class Annotation(NamedTuple):
    """The features of a file.

    Attributes:
        features: Each as a whole, for labels that are types or names.
        coding: The coding sequences, for the labels of genes.
        circular: The ids of the sequences that a feature may run around.
        extents: For the ids that the file declares, a length that the sequence must reach.
        faults: The records that could not be read, each with its place and the cause.
        bad_rows: The rows that could not be read.
        lengths, bases: The exact lengths, and the sequences, that the file gives.
        marked: The genes that are marked as pseudogenes, with or without a CDS.
    """

    features: list[Feature]
    coding: list[Feature]
    circular: frozenset[str] = frozenset()
    extents: Mapping[str, int] = {}
    faults: Sequence[str] = ()
    bad_rows: Sequence[BadRow] = ()
    lengths: Mapping[str, int] = {}
    bases: Mapping[str, str] = {}
    marked: Sequence[Feature] = ()

    @property
    def whole_genes(self) -> list[Feature]:
        """The coding sequences of one interval, with both their ends, that have no flaw."""
        whole = (f for f in self.coding if not (f.flaw or f.phase or f.lacks_start or f.lacks_stop))
        return [feature for feature in whole if len(feature.parts) == 1]

    @property
    def pseudogenes(self) -> list[Feature]:
        """Their genes and their coding sequences, which mostly overlap."""
        found = [*self.marked, *(feature for feature in self.coding if feature.flaw == PSEUDOGENE)]
        return [feature for feature in found if feature.parts]

    @property
    def code(self) -> int | None:
        """The genetic code that is declared for most coding sequences, if any is."""
        codes = Counter(feature.code for feature in self.coding if feature.code)
        return codes.most_common(1)[0][0] if codes else None


def usual_kind(kind: str) -> str:
    """One spelling for the type of a coding sequence."""
    return CODING if kind.upper() in (CODING, "SO:0000316") else kind


def in_reading_order(parts: list[Part]) -> tuple[Part, ...]:
    """Parts on both strands, as in trans-splicing, have no order but the file's."""
    if len({part.strand for part in parts}) > 1:
        return tuple(parts)
    return tuple(sorted(parts, reverse=parts[0].strand == REVERSE))


def on_circle(feature: Feature, length: int) -> Feature:
    """Cut each part that passes the end of the sequence, and go on from its beginning."""
    parts: list[Part] = []
    for start, end, strand in feature.parts:
        if start >= length:
            start, end = start - length, end - length
        halves = [Part(start, min(end, length), strand), Part(0, end - length, strand)]
        halves = halves if end > length else halves[:1]
        parts += halves[::-1] if strand == REVERSE else halves
    return feature._replace(parts=tuple(parts))
