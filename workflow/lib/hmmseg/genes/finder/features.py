"""The features of candidates that no adaptation changes."""

import numpy as np

from hmmseg.arrays import Array
from hmmseg.genes.codes import CODES, CODONS
from hmmseg.genes.finder.candidates import Candidates, reading
from hmmseg.genes.kernels import proteins
from hmmseg.genes.kernels.bases import SYMBOLS
from hmmseg.kernels.simd.late_lanes import aligned

Features = dict[str, Array]

TRAITS = tuple(f"trait_{number}" for number in range(proteins.TRAITS))  # the shares of these:
_KINDS_OF_ACID = ("ILVMF", "DE", "K", "R", "P", "G", "A", "ST", "C", "WYH", "NQ")
_KINDS_OF_BASE = ((0, "GC"), (2, "GC"), (0, "AG"), (1, "AG"), (2, "AG"))
_FARTHEST = 300  # greater distances are alike
FIRST_FEATURES = 14  # how many ``first_features`` gives


def single(values: Array) -> Array:
    """As contiguous float32, on which numpy's functions are quickest."""
    return np.ascontiguousarray(values, np.float32)


def of_ratio(name: str, candidates: Candidates, ratio: Array, codons: Array) -> Features:
    """A sum along the frame: tamed, for each codon, and against the frame's best start."""
    return {
        name: np.arcsinh(ratio / 4),
        f"{name}_per_codon": ratio / (codons + 10),
        f"{name}_below_best": np.arcsinh(candidates.below_best(ratio) / 4),
    }


def stop_rates(candidates: Candidates) -> Array:
    """The chance that a triplet is a stop, among random bases with each candidate's GC."""
    rows, unit_gc = candidates.rows, single(candidates.layout.gc)[candidates.unit]
    gc = (single(rows["strong"]) + 180 * unit_gc) / (3 * single(rows["known"]) + 180)
    strong, weak, rates = gc / 2, (1 - gc) / 2, np.zeros_like(gc)
    for stop in CODES[candidates.code].stops:
        first, second, third = (strong if base in "GC" else weak for base in stop)
        rates += first * second * third
    return np.asarray(rates)


def first_features(candidates: Candidates) -> Features:
    """What the first pass sees. It is blind to start signals, so no genome's are presumed."""
    rows, links, layout = candidates.rows, candidates.graph.links, candidates.layout
    codons, unit_gc = single(rows["known"]) + 1, single(layout.gc)[candidates.unit]
    gc = (single(rows["strong"]) + 1) / (3 * codons - 1)
    pieces = rows["piece"]
    left = single(links["left"] - layout.pieces["begin"][pieces])
    right = single(layout.pieces["end"][pieces] - links["right"])
    upstream = np.where(links["reverse"], right, left)
    return {
        **of_ratio("by_gc", candidates, single(rows["coding"]), codons),
        "length": np.log(codons),
        "stops_avoided": np.log(1 + codons * stop_rates(candidates)),
        "gc": gc - unit_gc,
        "unit_gc": unit_gc,
        "no_start": single(rows["no_start"]),
        "no_stop": single(rows["no_stop"]),
        "reaches_edge": single(rows["reaches_edge"]),
        "longer_starts": np.log(single(rows["longer"]) + 1),
        "spare": np.log(single(rows["spare"]) + 10),
        "room": np.log(single(rows["room"]) + 10),
        "edge_upstream": np.log(np.minimum(upstream, _FARTHEST) + 5),
    }


def spacing_features(candidates: Candidates) -> Features:
    """How far it is to the frame's next start on either side."""
    apart = np.minimum(-np.diff(candidates.rows["begin"]), _FARTHEST)
    apart = single(
        np.r_[_FARTHEST, np.where(np.diff(candidates.frame), _FARTHEST, apart), _FARTHEST]
    )
    logs, touching = np.log(apart), single(apart == 3)
    return {
        "next_start": logs[:-1],
        "previous_start": logs[1:],
        "touches_next": touching[:-1],
        "touches_previous": touching[1:],
    }


def protein_features(candidates: Candidates, pair_scores: Array, end_scores: Array) -> Features:
    """The make-up of each candidate's protein, and its stop codon."""
    rows, triplets = candidates.rows, candidates.layout.triplets
    acids = reading(candidates.code).acids
    traits = aligned(2 * SYMBOLS)
    traits.reshape(SYMBOLS, -1)[:] = np.hstack([_ACID_TRAITS[acids], _BASE_TRAITS])
    sums = np.empty((proteins.TRAITS + 3, len(rows)), np.float32)
    proteins.describe_proteins(triplets, acids, rows, traits, pair_scores, end_scores, sums)
    codons, (pairs, head, tail) = single(rows["known"]) + 1, sums[proteins.TRAITS :]
    stop = np.where(rows["no_stop"], SYMBOLS, triplets[rows["stop"]])
    return {
        **dict(zip(TRAITS, sums / codons, strict=False)),
        "acid_pairs": np.arcsinh(pairs / 2),
        "n_terminus": head,
        "c_terminus": tail,
        **{codon: single(stop == CODONS.index(codon)) for codon in ("TAA", "TAG")},
    }


_ACID_TRAITS = np.array([[a in kind for kind in _KINDS_OF_ACID] for a in proteins.ACIDS + "*"])
_BASE_TRAITS = np.array([[c[at] in kind for at, kind in _KINDS_OF_BASE] for c in (*CODONS, "NNN")])
