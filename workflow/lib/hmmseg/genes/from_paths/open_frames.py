"""The open reading frames of one strand, and what a path over the states of genes shows of them.

The pieces of sequence are joined, with one position between them, so that many short ones take no
longer than one long one. A key is a position along the strand plus its frame times the span of all
positions: one sorted array of keys then serves the three frames.
"""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from hmmseg.arrays import Array
from hmmseg.records.features import FORWARD
from hmmseg.records.gene_states import CODONS

START_CODONS = ("ATG", "GTG", "TTG")
STOP_CODONS = ("TAA", "TAG", "TGA")
_BASES, _NO_BASE = "ACGT", 4
_CODES = bytes(_BASES.find(chr(c).upper().replace("U", "T")) % 5 for c in range(256))
_COMPLEMENT = bytes([3, 2, 1, 0]).ljust(256, bytes([_NO_BASE]))
_START, _STOP, _TGA = 1, 2, 3
_KINDS = dict.fromkeys(START_CODONS, _START) | dict.fromkeys(STOP_CODONS, _STOP) | {"TGA": _TGA}
_TRIPLETS = [a + b + c for a in _BASES + "N" for b in _BASES + "N" for c in _BASES + "N"]
_KIND_OF_TRIPLET = bytes(_KINDS.get(triplet, 0) for triplet in _TRIPLETS).ljust(256, b"\0")

# A strand's nine states are the places 0 to 8, and any other is 9.
_PLACES = {s: bytes("".join(CODONS[s]).find(chr(c)) % 10 for c in range(256)) for s in CODONS}
_INNER, _LAST, _OUTSIDE = 3, 6, 9  # the first places of the inner codon and of the stop codon
# At 10 * before + after: whether a stretch in one frame ends, or begins, between two places.
_BREAKS = bytes(
    (b, a) != (_OUTSIDE, _OUTSIDE) and not (b < 8 and 0 < a < 9 and (a - b) % 3 == 1)
    for b in range(10)
    for a in range(10)
).ljust(256, b"\0")
_CHUNK = 2**20


class Stretches(NamedTuple):
    """Runs of a path in one frame of one strand, as positions along that strand."""

    starts: Array
    ends: Array
    frames: Array  # where its codons begin, modulo 3


class Frames(NamedTuple):
    """Open reading frames, by keys."""

    pieces: Array
    afters: Array  # the end of the stop codon before it, or the beginning of the piece
    lasts: Array  # the end of its own stop codon, or of the piece
    open_before: Array  # True where the piece's edge takes the place of a stop codon
    open_after: Array
    shown: Array  # the first position that the path gives to it
    support: Array  # how many positions it gives


def _translated(codes: Array, table: bytes) -> Array:
    return np.frombuffer(codes.tobytes().translate(table), np.uint8)


def _codes(text: str, table: bytes) -> Array:
    return np.frombuffer(text.encode("ascii", "replace").translate(table), np.uint8)


def bases_of(sequence: str) -> Array:
    return _codes(sequence, _CODES)


def places_of(path: str, strand: str) -> Array:
    """Read along the strand."""
    return _codes(path, _PLACES[strand])[:: 1 if strand == FORWARD else -1]


def stretches_of(places: Array) -> Stretches:
    padded = np.pad(places, 1, constant_values=_OUTSIDE)
    pieces = ((at, padded[at : at + _CHUNK + 1]) for at in range(0, len(places) + 1, _CHUNK))
    breaks = np.concatenate(
        [at + np.flatnonzero(_translated(10 * p[:-1] + p[1:], _BREAKS) > 0) for at, p in pieces]
    )
    starts, ends = breaks[padded[breaks + 1] < _OUTSIDE], breaks[padded[breaks] < _OUTSIDE]
    return Stretches(starts, ends, (starts - places[starts]) % 3)


def ranges(firsts: Array, ends: Array) -> tuple[Array, Array]:
    """Each number from ``firsts[i]`` to before ``ends[i]``, for all i: the i, and the numbers."""
    owners = np.repeat(np.arange(len(firsts)), ends - firsts)
    return owners, np.arange(len(owners)) + (ends - np.cumsum(ends - firsts))[owners]


class Strand:
    """``firsts`` and ``lasts`` bound the pieces, in their order on the forward strand."""

    def __init__(self, bases: Array, path: str, firsts: Array, lasts: Array, sign: str) -> None:
        self.sign, self.length, self.span = sign, len(bases), len(bases) + 1
        self._bases = bases if sign == FORWARD else bases[::-1]
        self.firsts = firsts if sign == FORWARD else self.length - lasts
        places = places_of(path, sign)
        self._stretches = stretches_of(places)
        self.begins_with_a_gene = places[self.firsts] == 0

        sites, kinds = self._sites()
        frames = (sites % 3).astype(np.uint8)
        order = frames.argsort(kind="stable")
        sites, kinds = sites[order], kinds[order]
        keys = sites + frames[order] * np.int64(self.span)
        self.starts = np.concatenate([[-self.span], keys[kinds == _START], [4 * self.span]])
        stops = kinds > _START
        self._stops, self._are_tga = keys[stops], kinds[stops] == _TGA
        self._stop_pieces, self._stop_places = self._pieces_at(sites[stops]), places[sites[stops]]

    def tga_read_through(self) -> Array:
        """For each piece, how much more often the path has TGA inside a gene than at its end."""
        votes = (self._stop_places == _INNER) * 1 - (self._stop_places == _LAST)
        return np.bincount(self._stop_pieces, votes * self._are_tga, len(self.firsts))

    def count_stops(self, tga_stops: Array) -> Array:
        """In each piece; ``tga_stops`` says for each whether TGA is a stop codon."""
        return np.bincount(self._stop_pieces, self._are_stops(tga_stops), len(self.firsts))

    def frames(self, tga_stops: Array, long: Array) -> Frames:
        """Those that the path shows, and those that are at least ``long`` for their piece."""
        edges = np.append(self.firsts + self.span * np.arange(3)[:, None], 3 * self.span)
        limits = np.concatenate([edges, self._stops[self._are_stops(tga_stops)] + 3])
        limits.sort(kind="stable")  # quick on parts that are in order
        is_edge = np.zeros(len(limits), bool)
        is_edge[limits.searchsorted(edges)] = True

        begins, ends = (at + self._stretches.frames * self.span for at in self._stretches[:2])
        owners, crossed = ranges(
            limits.searchsorted(begins, "right") - 1, limits.searchsorted(ends)
        )
        lefts = np.maximum(begins[owners], limits[crossed])
        sizes = np.minimum(ends[owners], limits[crossed + 1]) - lefts
        support, shown = np.bincount(crossed, sizes, len(limits) - 1), limits[1:].copy()
        np.minimum.at(shown, crossed, lefts)

        (at,) = np.nonzero((support > 0) | (np.diff(limits) >= long.min()))
        pieces, lasts = self._pieces_at(limits[at] % self.span), limits[at + 1] - is_edge[at + 1]
        return Frames(
            pieces, limits[at], lasts, is_edge[at], is_edge[at + 1], shown[at], support[at]
        )

    def triplets_before(self, keys: Array, count: int) -> Array:
        """(keys, count + 1): those that begin at the positions before each key, and at it."""
        windows = sliding_window_view(self._bases, min(count + 3, self.length))
        return self._triplets(windows[keys % self.span - count]).reshape(len(keys), count + 1)

    def on_forward(self, begins: Array, ends: Array) -> tuple[Array, Array]:
        """From keys to positions on the forward strand."""
        begins, ends = begins % self.span, ends % self.span
        return (
            (begins, ends) if self.sign == FORWARD else (self.length - ends, self.length - begins)
        )

    def _sites(self) -> tuple[Array, Array]:
        """Where the start and stop codons are, and of which kind."""
        sites, kinds = [], []
        for first in range(0, self.length, _CHUNK):
            triplets = self._triplets(self._bases[first : first + _CHUNK + 2])
            found = _translated(triplets, _KIND_OF_TRIPLET)
            (at,) = np.nonzero(found > 0)
            sites.append(first + at)
            kinds.append(found[at])
        return np.concatenate(sites), np.concatenate(kinds)

    def _triplets(self, bases: Array) -> Array:
        if self.sign != FORWARD:
            bases = _translated(bases, _COMPLEMENT).reshape(bases.shape)
        return np.asarray(25 * bases[..., :-2] + 5 * bases[..., 1:-1] + bases[..., 2:])

    def _are_stops(self, tga_stops: Array) -> Array:
        return np.asarray(~self._are_tga | tga_stops[self._stop_pieces])

    def _pieces_at(self, positions: Array) -> Array:
        order = np.argsort(self.firsts)
        return order[self.firsts[order].searchsorted(positions, "right") - 1]
