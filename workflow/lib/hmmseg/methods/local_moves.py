"""Exact local moves: give a position, or the beginning or the end of a run, another state.

That includes moving a boundary between two runs and changing a whole run. Drawn one at a time from
Pólya urns, an event multiplies p(s, x) by (alpha + n) / (|alpha| + |n|), whatever the order. So a
move is scored by taking its old events out of the counts and putting its new ones in.
"""

import math
from typing import NamedTuple

import numpy as np

from hmmseg.arrays import Array
from hmmseg.kernels.common.layout import FIRST_TRANSITION, emission_rows
from hmmseg.kernels.simd.compiler import inline, kernel

_LEAST_GAIN, _ROUNDING = 1e-9, 1e-13  # of a move, and for each of its positions
_POSITIONS_IN_A_CALL = 2**16  # Ctrl-C acts only between calls


class _Urns(NamedTuple):
    rows: Array  # of the sequence; one past the table's last marks a boundary between records
    path: Array
    prior: Array
    counts: Array
    urn_of: Array  # for each row of a table, its distribution; -1 if it has none
    concentrations: Array  # (distributions, K)
    totals: Array  # of the counts, likewise


def improve(prior: Array, contexts: int, symbols: Array, path: Array, counts: Array) -> Array:
    """Make moves from an admissible path, with these counts, until none raises ln p(s, x)."""
    states = prior.shape[1]
    width = (len(prior) - FIRST_TRANSITION - states - 1) // contexts
    urn_of = np.repeat([-1, *range(1 + contexts), -1], [1, states, *[width] * contexts, 1])
    firsts = np.flatnonzero(np.diff(urn_of))[:-1] + 1
    sums = [np.add.reduceat(table[:-1], firsts) for table in (prior, counts)]
    urns = _Urns(emission_rows(symbols, states), path.copy(), prior, counts.copy(), urn_of, *sums)
    parts = range(0, len(path), _POSITIONS_IN_A_CALL)
    while sum(sweep(*urns, at, min(at + _POSITIONS_IN_A_CALL, len(path))) for at in parts):
        pass
    return urns.path


@inline
def _is_inside(urns: _Urns, t: int) -> bool:
    return bool(0 <= t < len(urns.rows) and urns.rows[t] < len(urns.prior))


@inline
def _link(urns: _Urns, t: int, state: int, side: int) -> tuple[int, int]:
    """The entry that joins this state at t to the position before (-1) or after (1).

    The end of a record has none, and gets that of the unknown symbol, whose weight is 1.
    """
    if not _is_inside(urns, t + side):
        return (0 if side < 0 else len(urns.prior) - 1), state
    other = int(urns.path[t + side])
    return (FIRST_TRANSITION + state, other) if side < 0 else (FIRST_TRANSITION + other, state)


@inline
def _count(urns: _Urns, entry: tuple[int, int], change: int, score: bool) -> float:
    """Add (1) or remove (-1) an event; the gain in ln p(s, x). An impossible one is left out."""
    row, state = entry
    weight, urn = urns.prior[row, state], urns.urn_of[row]
    if weight == 0.0:
        return 0.0
    if urn >= 0:
        others = urns.counts[row, state] + min(change, 0)
        all_others = urns.totals[urn, state] + min(change, 0)
        weight = (weight + others) / (urns.concentrations[urn, state] + all_others)
        urns.counts[row, state] += change
        urns.totals[urn, state] += change
    return change * math.log(weight) if score else 0.0


@inline
def _set_state(urns: _Urns, t: int, state: int, score: bool) -> float:
    gain, here = 0.0, int(urns.path[t])
    for change in range(-1, 2, 2):
        gain += _count(urns, _link(urns, t, here, -1), change, score)
        gain += _count(urns, _link(urns, t, here, 1), change, score)
        gain += _count(urns, (int(urns.rows[t]), here), change, score)
        here = state
    urns.path[t] = state
    return gain


@inline
def _try(urns: _Urns, first: int, step: int, state: int) -> bool:
    """Change the position ``first``; if its run ends behind it, ever more of it. Keep the best."""
    old, t, kept = int(urns.path[first]), first, first
    alone = _is_inside(urns, first - step) and urns.path[first - step] == old
    if alone and (step < 0 or urns.prior[_link(urns, t, state, step)] == 0.0):
        return False
    gain, best = 0.0, _LEAST_GAIN
    while _is_inside(urns, t) and urns.path[t] == old and not (alone and t != first):
        if urns.prior[_link(urns, t, state, -step)] == 0.0 or urns.prior[urns.rows[t], state] == 0:
            break
        gain += _set_state(urns, t, state, True) - _ROUNDING
        if gain > best and urns.prior[_link(urns, t, state, step)] > 0.0:
            best, kept = gain, t + step
        t += step
    while t != kept:
        t -= step
        _set_state(urns, t, old, False)
    return kept != first


@kernel
def sweep(
    rows: Array,
    path: Array,
    prior: Array,
    counts: Array,
    urn_of: Array,
    concentrations: Array,
    totals: Array,
    first: int,
    end: int,
) -> int:
    """Try every move that begins between these positions; the number that were made."""
    urns, moves = _Urns(rows, path, prior, counts, urn_of, concentrations, totals), 0
    for t in range(first, end):
        for state in range(prior.shape[1] if _is_inside(urns, t) else 0):
            for step in range(-1, 2, 2):
                if state != path[t]:
                    moves += _try(urns, t, step, state)
    return moves
