"""From a path over the states of genes to the genes themselves.

A path has one state at each position, so it cannot show both of two genes that overlap. Each
stretch that it reads in one frame is therefore completed to the open reading frame around it.
A gene of unusual composition, which the path takes for non-coding, shows as an open frame too
long for chance in the room between the others; those are added, and late starts moved likewise.
"""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hmmseg.arrays import Array
from hmmseg.corpora.features import CODING, FORWARD, Feature, Part
from hmmseg.corpora.gene_starts import REACH, UPSTREAM, best_candidates
from hmmseg.corpora.genes import CODONS

MIN_GENE = 90
START_CODONS = ("ATG", "GTG", "TTG")
STOP_CODONS = ("TAA", "TAG", "TGA")
# In mean distances between stop codons: by chance, one open frame in e^x is longer than x.
_SURPRISE_OF_A_GENE, _SURPRISE_OF_A_START = 4.0, 3.0
_LEAST_ADDED = 400  # bases in a gene that the path does not show
_OVERLAP = 30  # bases that an added gene or start may share with a neighbour
_BASES, _NO_BASE = "ACGT", 4
_GAP = re.compile("[Nn]{50,}")  # in an assembly; no gene is read across one
_CODES = bytes(_BASES.find(chr(c).upper().replace("U", "T")) % 5 for c in range(256))
_COMPLEMENT = np.array([3, 2, 1, 0, _NO_BASE], np.uint8)
_PLACES = {s: bytes("".join(CODONS[s]).find(chr(c)) % 10 for c in range(256)) for s in CODONS}
# At 10 * before + after: whether two places in a row are of one gene, in one frame.
_GOES_ON = np.array(
    [b < 8 and 0 < a < 9 and (a - b) % 3 == 1 for b in range(10) for a in range(10)]
)
_INNER = 3  # the first of the inner codon's places among the nine states of a strand


class Stretches(NamedTuple):
    """Runs of a path in one frame of one strand, as positions along that strand."""

    starts: Array
    ends: Array
    frames: Array  # where its codons begin, modulo 3


def _places(path: str, strand: str) -> Array:
    """Read along the strand: 0 to 8 for its nine states, and 9 for any other."""
    places = np.frombuffer(path.encode("ascii", "replace").translate(_PLACES[strand]), np.uint8)
    return places if strand == FORWARD else places[::-1]


def _stretches(places: Array) -> Stretches:
    joined, coding = _GOES_ON[10 * places[:-1] + places[1:]], places < 9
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

    def __init__(self, sequence: str, path: str, strand: str) -> None:
        self.sign, self.length = strand, len(sequence)
        bases = np.frombuffer(sequence.encode("ascii", "replace").translate(_CODES), np.uint8)
        bases = bases if strand == FORWARD else _COMPLEMENT[bases[::-1]]
        self.codons = 25 * bases[:-2] + 5 * bases[1:-1] + bases[2:]
        self.places = _places(path, strand)
        self.sites = {
            codon: np.flatnonzero(self.codons == np.dot([25, 5, 1], list(map(_BASES.index, codon))))
            for codon in START_CODONS + STOP_CODONS
        }

    def times_read(self, codon: str) -> Array:
        """How often the path has this codon inside a gene, and at the end of one."""
        return np.bincount(self.places[self.sites[codon]], minlength=10)[[_INNER, 2 * _INNER]]

    def in_frames(self, codons: Sequence[str]) -> list[Array]:
        sites = np.sort(np.concatenate([np.empty(0, int), *(self.sites[c] for c in codons)]))
        return [sites[sites % 3 == frame] for frame in range(3)]


class _Orf(NamedTuple):
    """An open reading frame, along its strand. At an edge, ``after`` or ``end`` is None."""

    strand: _Strand
    frame: int
    starts: Array  # the start codons of that frame
    after: int | None  # the end of the stop codon before it
    end: int | None  # the end of its own

    @property
    def last(self) -> int:
        return self.strand.length if self.end is None else self.end

    def first_start(self, earliest: int) -> int | None:
        at = self.starts.searchsorted(max(earliest, self.after or 0))
        found = at < len(self.starts) and self.starts[at] <= self.last - 6
        return int(self.starts[at]) if found else None

    def start_near(self, shown: int) -> int | None:
        """The start codon at or before ``shown``, else the next; -1 for one beyond the edge."""
        at = self.starts.searchsorted(min(shown, self.last - 6), "right") - 1
        before = at >= 0 and self.starts[at] >= (self.after or 0)
        if self.after is None and (not before or (shown == 0 and self.strand.places[0] != 0)):
            return -1
        return int(self.starts[at]) if before else self.first_start(shown)

    def span(self, start: int, end: int) -> slice:
        """Positions along the strand, as positions on the piece."""
        return slice(*_placed(max(start, 0), end, self.strand.sign, 0, self.strand.length)[:2])

    def free_from(self, position: int, taken: bytearray) -> int:
        """How far back from ``position`` the sequence is in no gene."""
        behind = self.span(self.after or 0, position)
        if self.strand.sign == FORWARD:
            return taken.rfind(1, behind.start, behind.stop) + 1
        at = taken.find(1, behind.start, behind.stop)
        return self.strand.length - at if at >= 0 else 0


def _piece_genes(
    strands: Sequence[_Strand], stop_codons: Sequence[str], least: int
) -> list[tuple[_Orf, int]]:
    """Each gene's frame and start: those that the path shows, and then what it leaves room for."""
    length = strands[0].length
    stops = sum(len(strand.sites[codon]) for strand in strands for codon in stop_codons)
    between_stops = 3 * 2 * (length + 64) / (stops + 6)  # in bases of one frame, by chance
    longest_by_chance = max(least, _LEAST_ADDED, _SURPRISE_OF_A_GENE * between_stops)
    genes, others = [], []
    for strand in strands:
        stretches = _stretches(strand.places)
        sites = zip(strand.in_frames(START_CODONS), strand.in_frames(stop_codons), strict=True)
        for frame, (starts, ends) in enumerate(sites):
            own, limits = stretches.frames == frame, [None, *(ends + 3).tolist(), None]
            shown = _shown_frames(stretches.starts[own], stretches.ends[own], ends + 3)
            long = (np.flatnonzero(np.diff(ends) >= longest_by_chance) + 1).tolist()
            for index in {*shown, *long}:
                orf = _Orf(strand, frame, starts, limits[index], limits[index + 1])
                first, support = shown.get(index, (0, 0))
                start = orf.start_near(first) if support >= least else None
                if start is not None and orf.last - start >= least:
                    genes.append((orf, start))
                elif orf.after is not None and orf.end is not None:
                    others.append(orf)

    taken = bytearray(length)

    def take(orf: _Orf, start: int) -> None:
        np.frombuffer(taken, np.uint8)[orf.span(start, orf.last)] = 1

    def earliest(orf: _Orf, position: int) -> int | None:
        return orf.first_start(orf.free_from(position, taken) - _OVERLAP)

    for gene in genes:
        take(*gene)
    for at, (orf, start) in enumerate(genes):
        earlier = earliest(orf, start) if start > 0 else None
        if earlier is not None and start - earlier >= _SURPRISE_OF_A_START * between_stops:
            genes[at] = orf, earlier
            take(orf, earlier)
    room = [(orf, start) for orf in others if (start := earliest(orf, orf.last - _OVERLAP))]
    for orf, _ in sorted(room, key=lambda gene: gene[1] - gene[0].last):
        start = earliest(orf, orf.last - _OVERLAP)  # a longer one may have taken the room
        if start is not None and orf.last - start >= longest_by_chance:
            genes.append((orf, start))
            take(orf, start)
    return genes


def _shown_frames(starts: Array, ends: Array, limits: Array) -> dict[int, tuple[int, int]]:
    """By the number of stop codons before it, each open frame that these stretches lie in.

    For each, the first position that the path gives to it, and how many.
    """
    found: dict[int, tuple[int, int]] = {}
    firsts, lasts = limits.searchsorted(starts, "right"), limits.searchsorted(ends, "left")
    for start, end, first, last in np.column_stack([starts, ends, firsts, lasts]).tolist():
        edges = [start, *limits[first:last].tolist(), end]
        for index, (left, right) in enumerate(pairwise(edges), first):
            shown, support = found.get(index, (left, 0))
            found[index] = shown, support + right - left
    return found


def call_genes(
    sequences: Mapping[str, str], paths: Mapping[str, str], min_gene: int = MIN_GENE
) -> list[Feature]:
    """The genes of the records that have a path, in order of record and position.

    Args:
        min_gene: The fewest bases in a gene.
    """
    places, genes = [], []
    for number, (record, path) in enumerate(paths.items()):
        sequence = sequences[record]
        edges = [0, *(at for gap in _GAP.finditer(sequence) for at in gap.span()), len(sequence)]
        pieces = {
            (first, last): [_Strand(sequence[first:last], path[first:last], s) for s in CODONS]
            for first, last in zip(edges[::2], edges[1::2], strict=True)
            if last - first >= 3
        }
        everywhere = [strand for strands in pieces.values() for strand in strands]
        stop_codons = _stop_codons(everywhere)
        for bounds, strands in pieces.items():
            own = _piece_genes(strands, stop_codons, min_gene)
            places += [(number, record, bounds)] * len(own)
            genes += own
    found = []
    for (number, record, bounds), (orf, start) in zip(
        places, _restarted(genes, min_gene), strict=True
    ):
        part = _placed(max(start, 0), orf.last, orf.strand.sign, *bounds)
        phase = orf.frame if start < 0 else 0
        found.append((number, Feature(record, CODING, (part,), phase, start < 0, orf.end is None)))
    return [gene for _, gene in sorted(found)]


def _restarted(genes: list[tuple[_Orf, int]], least: int) -> list[tuple[_Orf, int]]:
    """Each gene with the best of the start codons near its own."""
    movable = [at for at, (_, start) in enumerate(genes) if start >= UPSTREAM]
    if not movable:
        return genes
    candidates, words, before = [], [], np.arange(-UPSTREAM, 1)
    for orf, start in (genes[at] for at in movable):
        first = max(start - REACH, orf.after or 0, UPSTREAM)
        last = max(start, min(start + REACH, orf.last - max(least, 6)))
        candidates.append(orf.starts[slice(*orf.starts.searchsorted([first, last + 1]))])
        words.append(orf.strand.codons[candidates[-1][:, None] + before])
    owners = np.repeat(np.arange(len(movable)), list(map(len, candidates)))
    starts, present = np.concatenate(candidates), np.array([genes[at][1] for at in movable])
    best = starts[best_candidates(owners, starts - present[owners], np.concatenate(words))]
    moved = dict(zip(movable, best.tolist(), strict=True))
    return [(orf, moved.get(at, start)) for at, (orf, start) in enumerate(genes)]


def _stop_codons(strands: Sequence[_Strand]) -> Sequence[str]:
    """Without TGA if the path mostly reads through it, as in Mycoplasma."""
    inside, at_end = sum((strand.times_read("TGA") for strand in strands), np.zeros(2, int))
    return [codon for codon in STOP_CODONS if codon != "TGA" or inside <= at_end + 2]
