"""Candidate genes, grouped by frame and by unit."""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from hmmseg.arrays import Array
from hmmseg.genes.codes import CODES, CODONS
from hmmseg.genes.finder.graph import Graph
from hmmseg.genes.finder.layout import Layout
from hmmseg.genes.kernels import frames
from hmmseg.genes.kernels.bases import NO_CODON, SYMBOLS
from hmmseg.genes.kernels.chains import LINK
from hmmseg.genes.kernels.proteins import ACIDS

START_CODONS = ("ATG", "GTG", "TTG")
USUAL_LEAST = 90  # bases of the shortest candidate in training, with its stop
_LEAST_PARTIAL = 60


@dataclass(frozen=True)
class Reading:
    """A genetic code as arrays over the triplets.

    Attributes:
        roles: Whether each is a start, a stop or neither.
        sense: Itself; NO_CODON for a stop; for a stop that is read, a codon of its amino acid.
        acids: Its amino acid's place in ``ACIDS``, or one past their end.
    """

    roles: Array
    sense: Array
    acids: Array


@cache
def reading(code: int) -> Reading:
    """The arrays for one of NCBI's tables."""
    acids, standard = CODES[code].amino_acids, CODES[11].amino_acids
    roles, sense = np.full(SYMBOLS, frames.OTHER, np.uint8), np.arange(SYMBOLS, dtype=np.uint8)
    roles[[CODONS.index(codon) for codon in START_CODONS]] = frames.START
    for number, acid in enumerate(acids):
        if acid == "*":
            roles[number], sense[number] = frames.STOP, NO_CODON
        elif standard[number] == "*":
            alike = [other for other in range(NO_CODON) if standard[other] == acid]
            sense[number] = min(
                alike, key=lambda o: sum(map(str.__ne__, CODONS[o], CODONS[number]))
            )
    return Reading(roles, sense, np.array([(ACIDS + "*").index(a) for a in acids + "*"], np.uint8))


class Candidates:
    """Rows of ``frames.CANDIDATE``, found in a layout under one code."""

    def __init__(self, layout: Layout, code: int, rows: Array) -> None:
        self.layout, self.code, self.rows = layout, code, rows
        self.unit = layout.pieces["unit"][rows["piece"]]
        opens = np.diff(rows["stop"], prepend=-1) != 0
        self.frame = np.cumsum(opens) - 1
        self.frames = np.append(np.flatnonzero(opens), len(rows))
        self.unit_bounds = np.searchsorted(self.unit, np.arange(len(layout.sizes) + 1))
        self.unit_frames = np.searchsorted(self.frames, self.unit_bounds)

    def __len__(self) -> int:
        return len(self.rows)

    def subset(self, kept: Array) -> "Candidates":
        """Those where ``kept`` is true."""
        return Candidates(self.layout, self.code, np.take(self.rows, np.flatnonzero(kept)))

    @cached_property
    def graph(self) -> Graph:
        """The candidates as intervals of the layout's first half."""
        rows, size = self.rows, len(self.layout.triplets)
        begin, end = rows["begin"], rows["stop"] + 3 * ~rows["no_stop"]
        links, reverse = np.empty(len(rows), LINK), begin >= size // 2
        links["left"] = np.where(reverse, size - end, begin)
        links["right"] = np.where(reverse, size - begin, end)
        links["piece"], links["unit"], links["reverse"] = rows["piece"], self.unit, reverse
        return Graph(links, len(self.layout.pieces))

    @cached_property
    def original(self) -> Array:
        """False for the repeats that the two wrapped ends of a circle give."""
        links, layout = self.graph.links, self.layout
        records = layout.pieces["record"][links["piece"]]
        last = np.where(links["reverse"], links["left"], links["right"] - 1)
        place = last - layout.records["origin"][records]
        return np.asarray((place >= 0) & (place < layout.records["length"][records]))

    def frame_sums(self, values: Array) -> Array:
        """The sum over each frame's candidates."""
        return np.bincount(self.frame, values, len(self.frames) - 1)

    def unit_sums(self, values: Array) -> Array:
        """The sum over each unit's candidates."""
        return np.bincount(self.unit, values, len(self.layout.sizes))

    def below_best(self, values: Array) -> Array:
        """Each value less the greatest in its frame."""
        return np.asarray(values - np.maximum.reduceat(values, self.frames[:-1])[self.frame])


def scan(layout: Layout, pieces: Array, code: int, tables: Array, least: int) -> Candidates:
    """The candidates of at least ``least`` bases in the pieces with these rising numbers."""
    chosen, roles = np.take(layout.pieces, pieces), reading(code).roles
    lengths = chosen["end"] - chosen["begin"]
    room, count = int(lengths.sum()) // 8 + 1000, -1
    while count < 0:
        rows, room = np.empty(room, frames.CANDIDATE), 4 * room
        shortest = least, min(least, _LEAST_PARTIAL)
        count = frames.scan(layout.triplets, chosen, roles, tables, *shortest, rows)
    rows = rows[:count]
    rows["piece"] = pieces[rows["piece"]]
    return Candidates(layout, code, rows)
