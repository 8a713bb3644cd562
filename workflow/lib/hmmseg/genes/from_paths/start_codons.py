"""Choosing among a gene's possible start codons, by what precedes the starts of the other genes.

The words before true starts, such as the ribosome's binding site, differ between genomes. So they
are learned from the starts chosen so far, against all the candidates, and the choice is repeated.
"""

import numpy as np

from hmmseg.arrays import Array

REACH = 240  # bases; a start moves no further
UPSTREAM = 21
_FEWEST_GENES = 50
_ROUNDS = 4
_COST_OF_LONGER, _COST_OF_SHORTER = 0.01, 0.02  # in log odds, for each base of a move
_WORDS, _SHRINKAGE = 125, 100  # triplets of four bases and an unknown one
_WEIGHT = 0.4  # each base is in three triplets


def best_candidates(genes: Array, moves: Array, words: Array) -> Array:
    """For each gene, the index of its best candidate.

    Args:
        genes: For each candidate, the number of its gene, ascending from 0.
        moves: How far it lies after the gene's present start, which is the candidate with 0.
        words: (candidates, UPSTREAM + 1): the triplets that begin before it, and its own codon.
    """
    chosen = np.flatnonzero(moves == 0)
    if len(chosen) < _FEWEST_GENES:
        return chosen
    cells = words + _WORDS * np.arange(UPSTREAM + 1, dtype=np.int16)
    size = _WORDS * (UPSTREAM + 1)
    usual = (np.bincount(cells.ravel(), minlength=size) + 1) / (len(cells) + _WORDS)
    weights = np.repeat([_WEIGHT] * (UPSTREAM - 2) + [0, 0, 1], _WORDS)
    costs = np.maximum(-_COST_OF_LONGER * moves, _COST_OF_SHORTER * moves)
    firsts = np.flatnonzero(np.diff(genes, prepend=-1))
    for _ in range(_ROUNDS):
        seen = np.bincount(cells[chosen].ravel(), minlength=size) + _SHRINKAGE * usual
        log_odds = weights * np.log(seen / (len(chosen) + _SHRINKAGE) / usual)
        scores = log_odds[cells].sum(axis=1) - costs
        chosen = np.lexsort([-scores, genes])[firsts]
    return chosen
