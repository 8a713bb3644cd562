"""Motifs before a start, found by EM: a start has one of them, at one of its places, or none."""

import math

import numpy as np

from hmmseg.arrays import Array
from hmmseg.genes.kernels.bases import NO_CODON, at
from hmmseg.genes.kernels.coding import blend
from hmmseg.kernels.simd.standalone import inline, kernel

# Where EM begins in a training genome: a motif, and how far before the start it begins at most.
SEEDS = (
    ("AAGGAGGTN", 23),  # ribosome binding sites
    ("GAGGTGATN", 22),
    ("TGNTATAAT", 24),  # the bacterial promoter of a gene without a leader
    ("NNTTTATAN", 39),  # the archaeal one
)
MOTIFS, LENGTH, PLACES = len(SEEDS), 9, 14
_FARTHEST = np.array([farthest for _, farthest in SEEDS])
# A table has each motif's bases, then the chance of each motif at each place, and of none.
BASES = MOTIFS * LENGTH * 4
TABLE = BASES + MOTIFS * PLACES + 1
RATIOS = ("any_motif", "site_motif", "promoter_motif")
STRENGTH = 30.0  # of the prior, in starts
LEAST_SHARE = 0.004  # of a motif at a place, for its bases to be counted
_LEAST_CHANCE = 0.15
_MOST_STARTS = 2000  # that a step looks at
_STARTS_FOR_A_STEP = 15  # few starts barely move the prior, and need no more steps


@inline
def _set_odds(table: Array, background: Array, odds: Array) -> None:
    """Normalise the table, and give the odds of each triplet in each third of each motif."""
    for first in range(0, BASES, 4):
        total = table[first] + table[first + 1] + table[first + 2] + table[first + 3]
        for cell in range(first, first + 4):
            table[cell] /= total
    total = 0.0
    for cell in range(BASES, TABLE):
        total += table[cell]
    for cell in range(BASES, TABLE):
        table[cell] /= total
    for third in range(3 * MOTIFS):
        first = 12 * third
        for t in range(NO_CODON):
            pair = table[at(first + (t >> 4))] * table[at(first + 4 + (t >> 2 & 3))]
            odds[third, t] = pair * table[at(first + 8 + (t & 3))] / background[t]
        odds[third, NO_CODON] = 1


@inline
def _weigh(
    triplets: Array, begin: int, table: Array, odds: Array, motif: int, terms: Array
) -> float:
    total = 0.0
    for place in range(PLACES):
        here, cell = begin - _FARTHEST[motif] + place, at(motif * PLACES + place)
        term = table[at(BASES) + cell] * odds[at(3 * motif), triplets[at(here)]]
        term *= odds[at(3 * motif + 1), triplets[at(here + 3)]]
        term *= odds[at(3 * motif + 2), triplets[at(here + 6)]]
        terms[cell] = term
        total += term
    return total


@kernel
def motif_ratios(
    triplets: Array,
    candidates: Array,
    unit_bounds: Array,
    chances: Array,
    tables: Array,
    weights: Array,
    most_steps: int,
    found: Array,
    work: Array,
    odds: Array,
    ratios: Array,
) -> None:
    """Take steps of EM from each unit's table in ``found``, then give each candidate's RATIOS."""
    prior, counts, terms, background = work[0], work[1], work[2], work[3]
    for unit in range(len(unit_bounds) - 1):
        low, high, table = unit_bounds[unit], unit_bounds[unit + 1], found[unit]
        if low == high:
            continue
        blend(tables, weights[unit], prior)
        if table[TABLE - 1] == 0:
            for cell in range(TABLE):
                table[cell] = prior[cell]
        starts, seen = 0.0, float(NO_CODON * 4)
        for t in range(NO_CODON + 1):
            background[t] = 4
        for index in range(low, high):
            starts += chances[index]
            for step in range(3, 42, 2):
                background[triplets[at(candidates[index].begin - step)]] += 1
            seen += 20
        seen -= background[NO_CODON] - 4
        for t in range(NO_CODON):
            background[t] /= seen

        steps = min(most_steps, int(starts / _STARTS_FOR_A_STEP))
        for step in range(steps + 1):
            _set_odds(table, background, odds)
            for cell in range(TABLE):
                counts[cell] = prior[cell] * STRENGTH
            stride = 1 + int(starts / _MOST_STARTS) if step < steps else 1
            for index in range(low, high, stride):
                begin, chance = candidates[index].begin, chances[index]
                if step < steps and chance < _LEAST_CHANCE:
                    continue
                none, site, promoter = table[TABLE - 1], 0.0, 0.0
                for motif in range(MOTIFS):
                    term = _weigh(triplets, begin, table, odds, motif, terms)
                    site += term * (motif < 2)
                    promoter += term * (motif >= 2)
                total = none + site + promoter
                if step == steps:
                    ratios[0, index] = math.log(total)
                    ratios[1, index] = math.log(1 + site / none)
                    ratios[2, index] = math.log(1 + promoter / none)
                    continue
                counts[TABLE - 1] += chance * none / total
                for cell in range(MOTIFS * PLACES):
                    share = chance * terms[cell] / total
                    counts[BASES + cell] += share
                    if share > LEAST_SHARE:
                        motif = cell // PLACES
                        here = begin - _FARTHEST[motif] + cell % PLACES
                        for position in range(LENGTH):
                            base = triplets[at(here + position)] >> 4
                            if base < 4:
                                counts[at((motif * LENGTH + position) * 4 + base)] += share
            if step < steps:
                for cell in range(TABLE):
                    table[cell] = counts[cell]
