"""What lies around a start, against the same around the other starts of genes' frames.

Each start has a value in each of SLOTS slots: 4 × a context + an outcome. A slot's table has a
Dirichlet row for each context.
"""

import math

import numpy as np

from hmmseg.arrays import Array
from hmmseg.genes.kernels.bases import NO_CODON, at
from hmmseg.genes.kernels.coding import LEAST_WEIGHT, blend
from hmmseg.kernels.simd.standalone import kernel

# Most slots hold a base and the one before it, at these distances from the start codon.
_OFFSETS = np.array([*range(-40, -1), *range(3, 18)])
_CODON = len(_OFFSETS)
SLOTS = _CODON + 5  # the start codon, and four for the ribosome binding site
GROUPS = ("far_upstream", "upstream", "just_before", "downstream", "start_codon", "binding_site")
GROUP_BOUNDS = np.array([0, 19, 36, 39, _CODON, _CODON + 1, SLOTS])
NO_VALUE, VALUES = 16, 20

_SITE = np.array(["ACGT".index(base) for base in "TAAGGAGGTGA"])  # pairs with the 16S rRNA
_MISMATCH = -5
_PAIRING = np.full((len(_SITE), 5), _MISMATCH)
_PAIRING[np.arange(len(_SITE)), _SITE] = np.where(_SITE == 2, 3, 2)
_FARTHEST_SITE, _SITE_PLACES, _USUAL_PLACE = -24, 16, 9


@kernel
def read_slots(triplets: Array, candidates: Array, slots: Array, sites: Array) -> None:
    """Fill the slots, and give the strength and place of the best match to a binding site."""
    for index in range(len(candidates)):
        begin = candidates[index].begin
        if candidates[index].no_start:
            for slot in range(SLOTS):
                slots[index, slot] = NO_VALUE
            sites[0, index], sites[1, index] = 0, _USUAL_PLACE
            continue
        for slot in range(_CODON):
            slots[index, slot] = triplets[at(begin + _OFFSETS[slot])] >> 2
        slots[index, _CODON] = triplets[begin] >> 4
        best, strength, where = -99, 0, 0
        for place in range(_SITE_PLACES):
            run = top = 0
            for step in range(len(_SITE)):
                base = triplets[at(begin + _FARTHEST_SITE + place + step)] >> 4
                run = max(run + _PAIRING[step, base], 0)
                top = max(top, run)
            merit = 4 * top - abs(place - _USUAL_PLACE)
            if merit > best:
                best, strength, where = merit, top, place
        sites[0, index], sites[1, index] = strength, where
        level = min(max(strength - 6, 0), 15)
        seen = triplets[begin - 15] != NO_CODON
        slots[index, _CODON + 1] = level >> 2 if seen else NO_VALUE
        slots[index, _CODON + 2] = level if seen else NO_VALUE
        slots[index, _CODON + 3] = (level & 12) + (where >> 2) if seen else NO_VALUE
        slots[index, _CODON + 4] = where if seen and level >= 4 else NO_VALUE


@kernel
def start_ratios(
    slots: Array,
    unit_bounds: Array,
    shares: Array,
    tables: Array,
    weights: Array,
    strengths: Array,
    work: Array,
    ratios: Array,
) -> None:
    """Each candidate's log ratio for each of GROUPS, without its own counts.

    ``shares`` has its chance of being a gene's start, and of being another start of a gene's
    frame. ``work`` is left with the last unit's counts for those two, and their rows' sums.
    """
    size = SLOTS * VALUES
    counts, sums = work[0], work[1]
    for unit in range(len(unit_bounds) - 1):
        low, high = unit_bounds[unit], unit_bounds[unit + 1]
        if low == high:
            continue
        blend(tables, weights[unit], counts)
        for cell in range(2 * size):
            counts[cell] *= strengths[cell]
        for index in range(low, high):
            true, other = shares[0, index], shares[1, index]
            if true + other >= LEAST_WEIGHT:
                for slot in range(SLOTS):
                    cell = at(slot * VALUES + slots[index, slot])
                    counts[cell] += true
                    counts[at(size) + cell] += other
        for row in range(2 * size // 4):
            cell = 4 * row
            sums[row] = counts[cell] + counts[cell + 1] + counts[cell + 2] + counts[cell + 3]
        for index in range(low, high):
            true, other = shares[0, index], shares[1, index]
            if true + other < LEAST_WEIGHT:
                true = other = np.float32(0)
            for group in range(len(GROUP_BOUNDS) - 1):
                above = below = 1.0
                for slot in range(GROUP_BOUNDS[group], GROUP_BOUNDS[group + 1]):
                    value = slots[index, at(slot)]
                    if value != NO_VALUE:
                        cell = slot * VALUES + value
                        above *= (counts[at(cell)] - true) * (sums[at((size + cell) >> 2)] - other)
                        below *= (counts[at(size + cell)] - other) * (sums[at(cell >> 2)] - true)
                ratios[group, index] = math.log(above / below)
