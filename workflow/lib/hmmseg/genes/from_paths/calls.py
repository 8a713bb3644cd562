"""From a path over the states of genes to the genes themselves.

A path has one state at each position, so it cannot show both of two genes that overlap. Each
stretch that it reads in one frame is therefore completed to the open reading frame around it.
A gene of unusual composition, which the path takes for non-coding, shows as an open frame too
long for chance in the room between the others; those are added, and late starts moved likewise.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from hmmseg.arrays import Array
from hmmseg.genes.from_paths.open_frames import (
    Frames,
    Strand,
    bases_of,
    places_of,
    ranges,
    stretches_of,
)
from hmmseg.genes.from_paths.start_codons import REACH, UPSTREAM, best_candidates
from hmmseg.records.features import CODING, FORWARD, Feature, Part
from hmmseg.records.gene_states import CODONS, NON_CODING
from hmmseg.records.named_states import runs_as_features
from hmmseg.records.schemes import is_gene_model, state_names

MIN_GENE = 90
# In mean distances between stop codons: by chance, one open frame in e^x is longer than x.
_SURPRISE_OF_A_GENE, _SURPRISE_OF_A_START = 4.0, 3.0
_LEAST_ADDED = 400  # bases in a gene that the path does not show
_OVERLAP = 30  # bases that an added gene or start may share with a neighbour
_GAP = re.compile(50 * "N" + "+")  # in an assembly; no gene is read across one
_NONE = np.iinfo(np.int64).max // 2  # a start beyond every end


class _Piece(NamedTuple):
    """A part of a record without gaps."""

    number: int
    record: str
    first: int
    last: int


def stretches_as_genes(record: str, labels: str) -> list[Feature]:
    """The genes as far as the labels show them, with no look at the sequence."""
    found = []
    for strand in CODONS:
        for start, end, frame in np.column_stack(stretches_of(places_of(labels, strand))).tolist():
            span = (start, end) if strand == FORWARD else (len(labels) - end, len(labels) - start)
            found.append(Feature(record, CODING, (Part(*span, strand),), (frame - start) % 3))
    return sorted(found)


class _Calls:
    """For each open frame of a strand, the key of its gene's start, or _NONE.

    A start beyond the edge of a piece is the key just before it.
    """

    def __init__(self, strand: Strand, frames: Frames, least: int) -> None:
        self.strand, self.frames, codons = strand, frames, strand.starts
        earlier = codons[
            codons.searchsorted(np.minimum(frames.shown, frames.lasts - 6), "right") - 1
        ]
        has_earlier = earlier >= frames.afters
        starts = np.where(has_earlier, earlier, self.first_starts(frames.shown))
        cut = (frames.shown == frames.afters) & ~strand.begins_with_a_gene[frames.pieces]
        starts = np.where(frames.open_before & (cut | ~has_earlier), frames.afters - 1, starts)
        is_gene = (frames.support >= least) & (frames.lasts - starts >= least)
        self.starts = np.where(is_gene, starts, _NONE)
        # Where each frame's codons begin in its piece, modulo 3.
        self.phases = (frames.afters // strand.span - strand.firsts[frames.pieces]) % 3

    def first_starts(self, keys: Array, at: Array | slice = slice(None)) -> Array:
        """The first start codon of each frame from its key on."""
        codons = self.strand.starts
        found = codons[codons.searchsorted(np.maximum(keys, self.frames.afters[at]))]
        return np.where(found <= self.frames.lasts[at] - 6, found, _NONE)

    def spans(self, at: Array) -> tuple[Array, Array]:
        """Of these genes, on the forward strand."""
        begins = np.maximum(self.starts[at], self.frames.afters[at])
        return self.strand.on_forward(begins, self.frames.lasts[at])

    def genes(self) -> Array:
        return np.flatnonzero(self.starts != _NONE)

    def in_order(self, chosen: Array) -> list[int]:
        (at,) = np.nonzero(chosen)
        return list(at[np.argsort(self.phases[at], kind="stable")])


class _Room:
    """Which positions are in a gene."""

    def __init__(self, length: int) -> None:
        self._taken = bytearray(length)
        self._flags = np.frombuffer(self._taken, np.uint8)

    def take(self, calls: _Calls, at: Array) -> None:
        for begin, end in np.column_stack(calls.spans(at)).tolist():
            self._flags[begin:end] = 1

    def is_free(self, calls: _Calls, keys: Array) -> Array:
        """The position before each key."""
        positions, _ = calls.strand.on_forward(keys - 1, keys)
        return np.asarray(self._flags.take(positions, mode="clip") == 0)

    def earliest(self, calls: _Calls, frame: int, key: int) -> int:
        """The first start codon in, or just before, the free room that ends at ``key``."""
        at = np.array([frame])
        (begin,), (end,) = calls.strand.on_forward(calls.frames.afters[at], np.array([key]))
        if calls.strand.sign == FORWARD:
            free = end - max(begin, self._taken.rfind(1, begin, end) + 1)
        else:
            free = (found if (found := self._taken.find(1, begin, end)) >= 0 else end) - begin
        return int(calls.first_starts(key - free - _OVERLAP, at)[0])


def _fill_the_room(both: Sequence[_Calls], far: Array, long: Array) -> None:
    """Move a start that is ``far`` too late, and add a gene that is ``long``; both by piece."""
    room = _Room(both[0].strand.length)
    for calls in both:
        room.take(calls, calls.genes())
    for calls in both:
        frames, starts = calls.frames, calls.starts
        late = (starts != _NONE) & (
            starts - calls.first_starts(frames.afters) >= far[frames.pieces]
        )
        for at in calls.in_order(late):
            start = room.earliest(calls, at, starts[at])
            if starts[at] - start >= far[frames.pieces[at]]:
                starts[at] = start
                room.take(calls, np.array([at]))

    def earliest(calls: _Calls, at: int) -> int:
        return room.earliest(calls, at, calls.frames.lasts[at] - _OVERLAP)

    others = []
    for calls in both:
        frames = calls.frames
        possible = (calls.starts == _NONE) & ~frames.open_before & ~frames.open_after
        possible &= frames.lasts - frames.afters >= long[frames.pieces]
        for back in _OVERLAP, _LEAST_ADDED // 2:  # a quick look rules out most
            possible &= room.is_free(calls, frames.lasts - back)
        others += [(calls, at) for at in calls.in_order(possible)]
    for calls, at in sorted(
        others, key=lambda gene: earliest(*gene) - gene[0].frames.lasts[gene[1]]
    ):
        start = earliest(calls, at)  # a longer one may have taken the room
        if calls.frames.lasts[at] - start >= long[calls.frames.pieces[at]]:
            calls.starts[at] = start
            room.take(calls, np.array([at]))


def _choose_starts(both: Sequence[_Calls], least: int) -> None:
    """Give each gene the best of the start codons near its own."""
    movable, columns, genes = [], [], 0
    for calls in both:
        strand, frames = calls.strand, calls.frames
        lowest = (
            frames.afters - frames.afters % strand.span + strand.firsts[frames.pieces] + UPSTREAM
        )
        (at,) = np.nonzero((calls.starts != _NONE) & (calls.starts >= lowest))
        starts = calls.starts[at]
        firsts = np.maximum(starts - REACH, np.maximum(frames.afters, lowest)[at])
        lasts = np.maximum(starts, np.minimum(starts + REACH, frames.lasts[at] - max(least, 6)))
        owners, numbers = ranges(*strand.starts.searchsorted([firsts, lasts + 1]))
        keys = strand.starts[numbers]
        words = strand.triplets_before(keys, UPSTREAM)
        columns.append((keys, genes + owners, keys - starts[owners], words))
        movable.append(at)
        genes += len(at)
    keys, *candidates = map(np.concatenate, zip(*columns, strict=True))
    best = np.split(keys[best_candidates(*candidates)], [len(movable[0])])
    for calls, at, chosen in zip(both, movable, best, strict=True):
        calls.starts[at] = chosen


def _pieces(sequences: Mapping[str, str], paths: Mapping[str, str]) -> Iterator[_Piece]:
    for number, record in enumerate(paths):
        gaps = _GAP.finditer(sequences[record].upper().replace("X", "N"))
        edges = [0, *(at for gap in gaps for at in gap.span()), len(sequences[record])]
        for first, last in zip(edges[::2], edges[1::2], strict=True):
            if last - first >= 3:
                yield _Piece(number, record, first, last)


def call_genes(
    sequences: Mapping[str, str], paths: Mapping[str, str], min_gene: int = MIN_GENE
) -> list[Feature]:
    """The genes of the records that have a path, in order of record and position.

    Args:
        min_gene: The fewest bases in a gene.
    """
    if not (pieces := list(_pieces(sequences, paths))):
        return []
    numbers, lengths = np.array([(p.number, p.last - p.first) for p in pieces]).T
    lasts = np.cumsum(lengths + 1) - 1
    bases = bases_of("N".join(sequences[p.record][p.first : p.last] for p in pieces))
    path = NON_CODING.join(paths[p.record][p.first : p.last] for p in pieces)
    strands = [Strand(bases, path, lasts - lengths, lasts, sign) for sign in CODONS]

    # TGA is no stop codon in a record whose path mostly reads through it, as in Mycoplasma.
    read_through = np.bincount(numbers, np.sum([s.tga_read_through() for s in strands], axis=0))
    tga_stops = read_through[numbers] <= 2
    stops = np.sum([strand.count_stops(tga_stops) for strand in strands], axis=0)
    between_stops = 3 * 2 * (lengths + 64) / (stops + 6)  # in bases of one frame, by chance
    long = np.maximum(max(min_gene, _LEAST_ADDED), _SURPRISE_OF_A_GENE * between_stops)
    both = [_Calls(strand, strand.frames(tga_stops, long), min_gene) for strand in strands]
    _fill_the_room(both, _SURPRISE_OF_A_START * between_stops, long)
    _choose_starts(both, min_gene)

    found, shifts = [], np.array([piece.first for piece in pieces]) - (lasts - lengths)
    for calls in both:
        at, frames = calls.genes(), calls.frames
        owners, cut = frames.pieces[at], calls.starts[at] < frames.afters[at]
        spans = np.array(calls.spans(at)) + shifts[owners]
        columns = owners, *spans, calls.phases[at] * cut, cut, frames.open_after[at]
        for owner, begin, end, *details in zip(*(c.tolist() for c in columns), strict=True):
            piece, parts = pieces[owner], (Part(begin, end, calls.strand.sign),)
            found.append((piece.number, Feature(piece.record, CODING, parts, *details)))
    return [gene for _, gene in sorted(found)]


def path_features(
    sequences: Mapping[str, str],
    paths: Mapping[str, str],
    labelling: Mapping[str, Any] | None = None,
    min_gene: int = MIN_GENE,
) -> Iterable[Feature]:
    """The genes, if ``labelling`` is a gene model's; else the runs of each state. Both by id."""
    if is_gene_model(labelling):
        return call_genes(sequences, paths, min_gene)
    names = state_names(labelling)
    return (run for record, path in paths.items() for run in runs_as_features(record, path, names))
