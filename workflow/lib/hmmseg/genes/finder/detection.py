"""What the first pass tells of the input as a whole: its genetic code, and if it is a mixture."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from hmmseg.arrays import Array
from hmmseg.genes.codes import DETECTED
from hmmseg.genes.finder.candidates import reading
from hmmseg.genes.finder.features import stop_rates
from hmmseg.genes.finder.layout import Layout
from hmmseg.genes.finder.passes import Thinned

FirstPass = Callable[[Layout, Array, int], Thinned]

_CODON_GAIN, _GENE_COST = 0.16, 10.0  # in nats: most bases lie in genes, and genes are long
_SYNONYM_COST, _MOST_SYNONYM_COST = 2.0, 18.0
# The nats by which each other code must beat the usual one, rising between two sizes.
_MARGINS, _SIZES = {4: (5, 10), 15: (10, 12)}, (0, 10_000)
_UNEXPLAINED = 0.06, 1000  # the share, or number, of bases outside genes that has others tried
_LEAST_COVERED = 0.4  # by genes, for another code to be taken
_WINDOW, _SAMPLE = 4000, 160_000  # bases of a large genome
# How much GC varies along one genome, falling between two sizes: a phage is often a mosaic.
_GC_SPREAD = (100_000, 500_000), (0.04, 0.025)


def evidence(thinned: Thinned) -> Array:
    """For each unit, the expected log ratio of its genes against open frames that arise by chance.

    A code with fewer stops finds longer frames in any sequence, and earns less for each codon.
    """
    found = thinned.candidates
    gains = found.rows["coding"] + found.rows["known"] * (stop_rates(found) + _CODON_GAIN)
    return found.unit_sums(thinned.posterior.chances * found.original * (gains - _GENE_COST))


def _covered(thinned: Thinned) -> Array:
    """The expected number of bases in each unit's genes."""
    found = thinned.candidates
    return 3 * found.unit_sums(thinned.posterior.chances * found.original * found.rows["known"])


def _usual_synonyms(thinned: Thinned) -> Array:
    """How often each unit's genes spell the usual way what their code also spells as a stop.

    In a few genes, many TGG speak against TGA for tryptophan. In many, the share hardly matters.
    """
    found, own = thinned.candidates, reading(thinned.candidates.code)
    reassigned = own.acids != reading(DETECTED[0]).acids
    is_synonym = np.isin(own.acids, own.acids[reassigned]) & ~reassigned
    probable = np.flatnonzero((thinned.posterior.chances > 0.02) & found.original)
    begins = found.rows["begin"][probable]
    counts = (found.rows["stop"][probable] - begins) // 3
    firsts = np.cumsum(counts) - counts
    places = np.repeat(begins - 3 * firsts, counts) + np.arange(0, 3 * counts.sum(), 3)
    synonyms = np.zeros(len(found))
    synonyms[probable] = np.add.reduceat(
        is_synonym[found.layout.triplets[places]], firsts, dtype=int
    )
    return found.unit_sums(thinned.posterior.chances * synonyms)


def choose_codes(layout: Layout, first_pass: FirstPass) -> tuple[Array, dict[int, Thinned]]:
    """Each unit's code, and the first pass under each code that was tried."""
    usual, *others = DETECTED
    passes = {usual: first_pass(layout, np.arange(len(layout.pieces)), usual)}
    outside = layout.sizes - _covered(passes[usual])
    doubted = outside > np.minimum(_UNEXPLAINED[0] * layout.sizes, _UNEXPLAINED[1])
    pieces = np.flatnonzero(doubted[layout.pieces["unit"]])
    merits = [evidence(passes[usual])]
    for code in others:
        passes[code] = other = first_pass(layout, pieces, code)
        merit = evidence(other) - np.interp(layout.sizes, _SIZES, _MARGINS[code])
        ahead = doubted & (merit > merits[0]) & (_covered(other) > _LEAST_COVERED * layout.sizes)
        cost = _SYNONYM_COST * _usual_synonyms(other.of_units(ahead))
        merits.append(np.where(ahead, merit - np.minimum(cost, _MOST_SYNONYM_COST), -np.inf))
    return np.array(DETECTED)[np.argmax(merits, axis=0)], passes


def sample(layout: Layout) -> Layout:
    """Evenly spread windows of a genome, which suffice to tell its code."""
    lengths = layout.pieces["end"] - layout.pieces["begin"]
    if lengths.sum() <= _SAMPLE:
        return layout
    counts = -(-lengths // _WINDOW)
    ends = np.cumsum(counts)
    windows = np.linspace(0, ends[-1], ends[-1] * _SAMPLE // lengths.sum(), False).astype(np.int64)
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
    variance = (known * np.interp(known.sum(), *_GC_SPREAD)) ** 2 + known * 2.0
    odd = (strong - expected) ** 2 > 4 * variance
    return bool(known[odd].sum() > 0.2 * known.sum())
