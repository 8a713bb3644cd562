"""Codon tables: blended from the prior's genomes, adapted to a unit, and summed along frames.

A unit is what shares one adaptation: a genome, or in a metagenome a record. ``sense`` maps a
triplet to the standard codon of its amino acid, and a stop to NO_CODON.
"""

import math

import numpy as np

from hmmseg.arrays import Array
from hmmseg.genes.kernels.bases import NO_CODON, SYMBOLS, at
from hmmseg.kernels.simd.standalone import inline, kernel

PAIRS = SYMBOLS * SYMBOLS
# A codon table holds the odds of each pair against independence, then the codons' shares.
TABLE = PAIRS + SYMBOLS
RATIOS = ("blended", "codon_use", "adapted", "first_codons", "codons_before", "likelihood")
WINDOW = 15  # codons, for the two ratios next to the start
LEAST_WEIGHT = 0.02  # frames less probable than this add no counts
_MOST_SAMPLED = 600_000  # places that suffice to count a unit's background


@inline
def blend(tables: Array, weights: Array, blended: Array) -> None:
    """The weighted sum of the tables."""
    for cell in range(len(blended)):
        blended[cell] = 0
    for genome in range(len(weights)):
        weight = weights[genome]
        if weight > 0:
            for cell in range(len(blended)):
                blended[cell] += weight * tables[genome, cell]


@inline
def _clear(counts: Array) -> None:
    for cell in range(len(counts)):
        counts[cell] = 0


@inline
def _count_frames(
    triplets: Array,
    sense: Array,
    candidates: Array,
    chances: Array,
    bounds: tuple[int, int],
    sign: float,
    counts: Array,
) -> None:
    """Add some frames' pairs of codons, each by the chance that the gene starts before it."""
    weight = 0.0
    for index in range(bounds[1] - 1, bounds[0] - 1, -1):
        weight += chances[at(index)]
        begin, end = candidates[at(index)].begin, candidates[at(index)].stop
        goes_on = index > bounds[0] and candidates[at(index - 1)].stop == end
        if weight >= LEAST_WEIGHT:
            previous = sense[triplets[at(begin)]]
            if goes_on:
                end = candidates[at(index - 1)].begin + 3
            for place in range(begin + 3, end, 3):
                codon = sense[triplets[at(place)]]
                counts[at(previous * SYMBOLS + codon)] += sign * weight
                counts[at(PAIRS + codon)] += sign * weight
                previous = codon
        weight *= goes_on


@kernel
def match_genomes(
    triplets: Array,
    sense: Array,
    candidates: Array,
    frames: Array,
    unit_frames: Array,
    chances: Array,
    log_tables: Array,
    counts: Array,
    likelihoods: Array,
    codons: Array,
) -> None:
    """The log likelihood of each unit's expected genes under each genome, and their codons."""
    for unit in range(len(unit_frames) - 1):
        bounds = frames[unit_frames[unit]], frames[unit_frames[unit + 1]]
        _count_frames(triplets, sense, candidates, chances, bounds, 1.0, counts)
        for cell in range(PAIRS):
            count = np.float32(counts[cell])
            if count > 0:
                codons[unit] += count
                for genome in range(log_tables.shape[1]):
                    likelihoods[unit, genome] += count * log_tables[cell, genome]
                counts[cell] = 0


@inline
def _shares(counts: Array, prior: Array, strength: float, shares: Array) -> None:
    """The posterior mean of the codon use."""
    total = strength
    for codon in range(NO_CODON):
        total += counts[PAIRS + codon]
    scale = 1 / total
    for codon in range(NO_CODON):
        shares[codon] = (counts[PAIRS + codon] + strength * prior[PAIRS + codon]) * scale


@inline
def _count_background(triplets: Array, sense: Array, low: int, high: int, counts: Array) -> None:
    step = 1 + 3 * ((high - low) // (3 * _MOST_SAMPLED))  # visits all three frames
    for place in range(low, high - 5, step):
        for strand in range(2):
            here = len(triplets) - 6 - place if strand else place
            codon = sense[triplets[at(here + 3)]]
            counts[at(sense[triplets[at(here)]] * SYMBOLS + codon)] += 1
            counts[at(PAIRS + codon)] += 1


@kernel
def coding_ratios(
    triplets: Array,
    sense: Array,
    candidates: Array,
    frames: Array,
    unit_frames: Array,
    spans: Array,
    chances: Array,
    tables: Array,
    weights: Array,
    strengths: Array,
    work: Array,
    counts: Array,
    ratios: Array,
) -> None:
    """Each candidate's RATIOS, of coding against all six frames; the last is against nothing.

    A frame is scored without its own counts, or a false gene would vouch for itself.
    """
    prior, inverse, inverse_blend = work[0], work[1, :TABLE], work[1, TABLE:]
    background = prior[TABLE:]
    use, background_use = work[2, :SYMBOLS], work[2, SYMBOLS:]
    use_strength, pair_strength, background_strength = strengths[0], strengths[1], strengths[2]
    for unit in range(len(unit_frames) - 1):
        if unit_frames[unit] == unit_frames[unit + 1]:
            continue
        blend(tables, weights[unit], prior)
        _clear(counts)
        _count_background(triplets, sense, spans[unit, 0], spans[unit, 1], counts)
        _shares(counts, background, background_strength, background_use)
        background_use[NO_CODON] = 1
        for previous in range(SYMBOLS):
            row = previous * SYMBOLS
            strength = 6 * pair_strength
            total = np.float32(counts[PAIRS + previous] + strength)
            for codon in range(NO_CODON):
                cell = at(row + codon)
                expected = strength * background_use[codon] * background[cell]
                inverse[cell] = total / np.float32(counts[cell] + expected)
                inverse_blend[cell] = prior[PAIRS + codon] / (
                    background[cell] * background[PAIRS + codon]
                )

        _clear(counts)
        bounds = frames[unit_frames[unit]], frames[unit_frames[unit + 1]]
        _count_frames(triplets, sense, candidates, chances, bounds, 1.0, counts)
        for frame in range(unit_frames[unit], unit_frames[unit + 1]):
            bounds = frames[frame], frames[frame + 1]
            _count_frames(triplets, sense, candidates, chances, bounds, -1.0, counts)
            _shares(counts, prior, use_strength, use)
            _score_frame(triplets, sense, candidates, bounds, work, counts, pair_strength, ratios)
            _count_frames(triplets, sense, candidates, chances, bounds, 1.0, counts)


@inline
def _odds(work: Array, counts: Array, strength: float, previous: int, codon: int) -> float:
    if codon == NO_CODON or previous == NO_CODON:
        return 1.0
    cell = at(previous * SYMBOLS + codon)
    pair = counts[cell] + strength * work[2, at(codon)] * work[0, cell]
    return pair * work[1, cell] / (counts[at(PAIRS + previous)] + strength)  # type: ignore[no-any-return]


@inline
def _score_frame(
    triplets: Array,
    sense: Array,
    candidates: Array,
    bounds: tuple[int, int],
    work: Array,
    counts: Array,
    strength: float,
    ratios: Array,
) -> None:
    blended = use = adapted = likelihood = 0.0
    place = candidates[bounds[0]].stop - 3
    for index in range(bounds[0], bounds[1]):
        begin = candidates[index].begin
        while place > begin:
            # Odds are multiplied, and few logarithms taken; 32 factors stay in range.
            a = b = c = d = e = 1.0
            for _ in range(min(32, (place - begin) // 3)):
                previous, codon = sense[triplets[at(place - 3)]], sense[triplets[at(place)]]
                if codon != NO_CODON and previous != NO_CODON:
                    cell = at(previous * SYMBOLS + codon)
                    a *= work[0, cell] * work[1, at(TABLE) + cell]
                    b *= work[2, codon]
                    e *= work[0, cell] * work[0, at(PAIRS + codon)]
                    c *= work[2, at(SYMBOLS + codon)]
                    d *= _odds(work, counts, strength, previous, codon)
                place -= 3
            blended += math.log(a)
            use += math.log(b / c)
            adapted += math.log(d)
            likelihood += math.log(e)
        ratios[0, index], ratios[1, index] = blended, use
        ratios[2, index], ratios[5, index] = adapted, likelihood
        for side in range(2):
            odds, low = 1.0, begin - 3 * (WINDOW + 1) * side
            for here in range(low, low + 3 * WINDOW, 3):
                previous, codon = sense[triplets[at(here)]], sense[triplets[at(here + 3)]]
                odds *= _odds(work, counts, strength, previous, codon)
            ratios[3 + side, index] = math.log(odds)
