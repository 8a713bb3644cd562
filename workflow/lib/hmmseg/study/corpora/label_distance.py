"""How near a way of labelling brings a corpus to the published model of the paper's corpus."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hmmseg.arrays import Array, normalise_rows
from hmmseg.model.symbols import Coding
from hmmseg.records.record import Chain
from hmmseg.records.structure import relabel
from hmmseg.study.corpora.simulation import Centre


class Pooled(NamedTuple):
    """Relative frequencies over all chains, in the states and symbols of the published model."""

    initial: Array
    transitions: Array
    emissions: Array


def pooled(chains: Sequence[Chain], centre: Centre, min_helix: int, min_strand: int) -> Pooled:
    labels = [relabel(chain.labels, "six", min_helix, min_strand) for chain in chains]
    path = Coding(centre.states).encode("".join(labels), "state").astype(np.intp)
    symbols = Coding(centre.alphabet).encode("".join(c.sequence for c in chains), "symbol")
    begins = np.zeros(len(path), bool)
    begins[np.cumsum([0, *map(len, labels[:-1])])] = True

    def shares(rows: Array, columns: Array, width: int) -> Array:
        counts = np.bincount(rows * width + columns, minlength=len(centre.states) * width)
        return normalise_rows(counts.reshape(-1, width).astype(float))

    within = ~begins[1:]
    return Pooled(
        np.bincount(path[begins], minlength=len(centre.states)) / len(chains),
        shares(path[:-1][within], path[1:][within], len(centre.states)),
        shares(path, symbols, len(centre.alphabet)),
    )


def distances(ours: Pooled, centre: Centre) -> dict[str, float]:
    """L1 distances: the absolute differences, summed over all entries of a matrix."""
    transitions = float(abs(ours.transitions - centre.transitions).sum())
    emissions = float(abs(ours.emissions - centre.emissions).sum())
    found = {"transitions": transitions, "emissions": emissions, "total": transitions + emissions}
    return {name: round(value, 6) for name, value in found.items()}
