"""From a path over the states of genes to the genes themselves.

A path has one state at each position, so it cannot show both of two genes that overlap. Each
stretch that it reads in one frame is therefore completed to the open reading frame around it.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hmmseg.arrays import Array
from hmmseg.corpora.features import CODING, FORWARD, REVERSE, Feature, Part
from hmmseg.corpora.genes import CODONS

MIN_GENE = 90
START_CODONS = ("ATG", "GTG", "TTG")
STOP_CODONS = ("TAA", "TAG", "TGA")
_BASES, _NO_BASE = "ACGT", 4
_GAP = re.compile("[Nn]{50,}")  # in an assembly; no gene is read across one
_CODES = bytes(_BASES.find(chr(c).upper().replace("U", "T")) % 5 for c in range(256))
_COMPLEMENT = np.array([3, 2, 1, 0, _NO_BASE], np.uint8)
_INNER = 3  # the first of the inner codon's places among the nine states of a strand


class Stretches(NamedTuple):
    """Runs of a path in one frame of one strand, as positions along that strand."""

    starts: Array
    ends: Array
    frames: Array  # where its codons begin, modulo 3


def _places(path: str, strand: str) -> Array:
    """Read along the strand: 0 to 8 for its nine states, and 9 for any other."""
    table = bytes("".join(CODONS[strand]).find(chr(code)) % 10 for code in range(256))
    places = np.frombuffer(path.encode("ascii", "replace").translate(table), np.uint8)
    return places if strand == FORWARD else places[::-1]


def _stretches(places: Array) -> Stretches:
    goes_on = np.zeros(100, bool)
    for before in range(8):
        for after in range(1, 9):
            goes_on[10 * before + after] = after % 3 == (before + 1) % 3
    joined, coding = goes_on[10 * places[:-1] + places[1:]], places < 9
    starts = np.flatnonzero(coding & np.append(True, ~joined))
    ends = np.flatnonzero(coding & np.append(~joined, True)) + 1
    return Stretches(starts, ends, (starts - places[starts]) % 3)


def stretches_as_genes(record: str, labels: str) -> list[Feature]:
    """The genes as far as the labels show them, with no look at the sequence."""
    found = []
    for strand in CODONS:
        for start, end, frame in zip(*map(list, _stretches(_places(labels, strand))), strict=True):
            part = _placed(int(start), int(end), strand, 0, len(labels))
            found.append(Feature(record, CODING, (part,), int(frame - start) % 3))
    return sorted(found)


def _placed(start: int, end: int, strand: str, first: int, last: int) -> Part:
    """From positions along a strand of the piece first:last, to positions on the record."""
    if strand == FORWARD:
        return Part(first + start, first + end, strand)
    return Part(last - end, last - start, strand)


class _Strand:
    """One strand of a piece of sequence without gaps."""

    def __init__(self, record: str, sequence: str, path: str, strand: str, first: int) -> None:
        self.record, self.strand, self.first, self.length = record, strand, first, len(sequence)
        bases = np.frombuffer(sequence.encode("ascii", "replace").translate(_CODES), np.uint8)
        bases = bases if strand == FORWARD else _COMPLEMENT[bases[::-1]]
        codons = 25 * bases[:-2] + 5 * bases[1:-1] + bases[2:]
        self.places = _places(path, strand)
        self.sites = {
            codon: np.flatnonzero(codons == np.dot([25, 5, 1], list(map(_BASES.index, codon))))
            for codon in START_CODONS + STOP_CODONS
        }

    def times_read(self, codon: str) -> Array:
        """How often the path has this codon inside a gene, and at the end of one."""
        return np.bincount(self.places[self.sites[codon]], minlength=10)[[_INNER, 2 * _INNER]]

    def genes(self, stop_codons: Sequence[str], least: int) -> Iterator[Feature]:
        stretches = _stretches(self.places)
        starts, stops = (
            np.sort(np.concatenate([np.empty(0, int), *(self.sites[codon] for codon in codons)]))
            for codons in (START_CODONS, stop_codons)
        )
        for frame in range(3):
            own = stretches.frames == frame
            spans = stretches.starts[own], stretches.ends[own]
            in_frame = starts[starts % 3 == frame]
            for after, end, shown, support in _open_frames(*spans, stops[stops % 3 == frame]):
                gene = self._gene(frame, after, end, shown, in_frame)
                if gene and support >= least and gene.length >= least:
                    yield gene

    def _gene(
        self, frame: int, after: int | None, end: int | None, shown: int, starts: Array
    ) -> Feature | None:
        """The gene that the path shows from ``shown``, between stops at ``after`` and ``end``."""
        last = self.length if end is None else end
        low, at, high = starts.searchsorted([after or 0, shown + 1, last - 5])
        at = min(at, high)
        lacks_start = after is None and (at == low or (shown == 0 and self.places[0] != 0))
        if lacks_start:
            start = 0
        elif low < high:
            start = int(starts[max(at - 1, low)])
        else:
            return None
        part = _placed(start, last, self.strand, self.first, self.first + self.length)
        return Feature(self.record, CODING, (part,), (frame - start) % 3, lacks_start, end is None)


def _open_frames(
    starts: Array, ends: Array, stops: Array
) -> Iterator[tuple[int | None, int | None, int, int]]:
    """The open reading frames that stretches of one frame lie in.

    For each: the end of the stop codon before it and of its own, or None at an edge; the first
    position that the path gives to it; and how many.
    """
    limits = stops + 3
    found: dict[int, tuple[int, int]] = {}
    firsts, lasts = limits.searchsorted(starts, "right"), limits.searchsorted(ends, "left")
    for start, end, first, last in np.column_stack([starts, ends, firsts, lasts]).tolist():
        edges = [start, *limits[first:last].tolist(), end]
        for index, (left, right) in enumerate(pairwise(edges), first):
            shown, support = found.get(index, (left, 0))
            found[index] = shown, support + right - left
    for index, (shown, support) in found.items():
        after = int(limits[index - 1]) if index else None
        yield after, int(limits[index]) if index < len(limits) else None, shown, support


def call_genes(
    sequences: Mapping[str, str], paths: Mapping[str, str], min_gene: int = MIN_GENE
) -> list[Feature]:
    """The genes of the records that have a path, in order of record and position.

    Args:
        min_gene: The fewest bases that the path must give to a gene.
    """
    found = []
    for record, path in paths.items():
        strands = list(_strands(record, sequences[record], path))
        stop_codons = [codon for codon in STOP_CODONS if _is_stop(codon, strands)]
        genes = [gene for strand in strands for gene in strand.genes(stop_codons, min_gene)]
        found += sorted(genes)
    return found


def _strands(record: str, sequence: str, path: str) -> Iterator[_Strand]:
    edges = [0, *(at for gap in _GAP.finditer(sequence) for at in gap.span()), len(sequence)]
    for first, last in zip(edges[::2], edges[1::2], strict=True):
        if last - first >= 3:
            for strand in (FORWARD, REVERSE):
                yield _Strand(record, sequence[first:last], path[first:last], strand, first)


def _is_stop(codon: str, strands: Sequence[_Strand]) -> bool:
    """Not if the path mostly reads through it, as it does through TGA in Mycoplasma."""
    inside, at_end = sum((strand.times_read(codon) for strand in strands), np.zeros(2, int))
    return bool(inside <= at_end + 2)
