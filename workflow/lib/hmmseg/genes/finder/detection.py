"""What the first pass tells of the input as a whole: its genetic code, and if it is a mixture."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from hmmseg.arrays import Array
from hmmseg.genes.codes import DETECTED
from hmmseg.genes.finder.features import stop_rates
from hmmseg.genes.finder.layout import Layout
from hmmseg.genes.finder.passes import Thinned

FirstPass = Callable[[Layout, Array, int], Thinned]

_GENE_COST = 6.0  # what it takes, in nats, to say where a gene begins
_MARGIN = 8.0, 0.002  # by which another code must beat the usual one: nats, and nats for each base
_WINDOW, _WINDOWS = 4000, 40  # the sample of a large genome


def evidence(thinned: Thinned) -> Array:
    """For each unit, the expected log ratio of its genes against open frames that arise by chance.

    A code with fewer stops finds longer frames in any sequence, and earns less for each codon.
    """
    found = thinned.candidates
    ratios = found.rows["coding"] + found.rows["known"] * stop_rates(found) - _GENE_COST
    gains = thinned.posterior.chances * np.maximum(ratios, 0)
    return np.bincount(found.unit, gains, len(found.layout.sizes))


def choose_codes(layout: Layout, first_pass: FirstPass) -> tuple[Array, dict[int, Thinned]]:
    """Each unit's code, and the first pass under each code that was tried."""
    pieces = np.arange(len(layout.pieces))
    passes = {code: first_pass(layout, pieces, code) for code in DETECTED}
    merits = np.array([evidence(thinned) for thinned in passes.values()])
    merits[0] += _MARGIN[0] + _MARGIN[1] * layout.sizes
    return np.array(DETECTED)[merits.argmax(axis=0)], passes


def sample(layout: Layout) -> Layout:
    """Evenly spread windows of a genome, which suffice to tell its code."""
    lengths = layout.pieces["end"] - layout.pieces["begin"]
    if lengths.sum() <= _WINDOW * _WINDOWS:
        return layout
    counts = -(-lengths // _WINDOW)
    ends = np.cumsum(counts)
    windows = np.linspace(0, ends[-1], _WINDOWS, endpoint=False).astype(np.int64)
    numbers = np.searchsorted(ends, windows, "right")
    pieces = np.take(layout.pieces, numbers)
    pieces["begin"] += (windows - (ends - counts)[numbers]) * _WINDOW
    pieces["end"] = np.minimum(pieces["end"], pieces["begin"] + _WINDOW)
    return replace(layout, pieces=pieces, sizes=np.array([(pieces["end"] - pieces["begin"]).sum()]))


def looks_mixed(layout: Layout) -> bool:
    """Whether the records' GC varies more than it does along one genome."""
    known, strong = (np.bincount(layout.pieces["record"], c) for c in layout.piece_counts.T)
    if not len(known):
        return False
    expected = layout.gc[0] * known
    variance = known**2 * 0.025**2 + known * 2.0
    odd = (strong - expected) ** 2 > 4 * variance
    return bool(known[odd].sum() > 0.2 * known.sum())
