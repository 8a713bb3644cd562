"""Empirical priors from labelled sequences (section 3 of the paper)."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from hmmseg import limits
from hmmseg.arrays import Array, normalise_rows
from hmmseg.errors import InputError, located, warn
from hmmseg.model.concentration import ESTIMATORS, LARGEST, SMALLEST
from hmmseg.model.counts import count_pair
from hmmseg.model.hmm import DirichletHMM, check_length, sorted_symbols
from hmmseg.model.symbols import Coding, residue_kind, warn_of_unknown


class Pair(NamedTuple):
    name: str
    sequence: str
    labels: str


def fit_prior(
    records: Iterable[object],
    concentration: str = "moments",
    unknown: str | None = None,
    first_states: Mapping[str, int] | None = None,
) -> DirichletHMM:
    """alpha_ij = N_i p*_ij and beta_il = M_i q*_il; an entry never seen is impossible.

    ``first_states`` says how often each state begins a sequence; by default, in ``records``.
    """
    if not isinstance(concentration, str) or concentration not in ESTIMATORS:
        raise InputError(f"concentration must be {' or '.join(ESTIMATORS)}, not {concentration!r}")
    pairs = _as_pairs(records)
    alphabet, unknown = _alphabet(pairs, unknown)
    labels = "".join(set().union(*(pair.labels for pair in pairs)))
    states = sorted_symbols("states", labels, limits.MAX_STATES)
    if len(set(states.upper())) < len(states):
        warn(f"upper and lower case count as different states ({states})")

    transition_rows, emission_rows = _rows_by_state(pairs, alphabet, states, unknown)
    alpha, transitions = _fit_rows("transition", transition_rows, states, concentration)
    beta, emissions = _fit_rows("emission", emission_rows, states, concentration)
    _warn_of_dead_ends(states, transitions)

    first_states = first_states or Counter(pair.labels[0] for pair in pairs)
    initial = normalise_rows(np.array([first_states.get(state, 0) for state in states], float))
    estimates = {"transitions": transitions, "emissions": emissions}
    return DirichletHMM(alphabet, states, initial, alpha, beta, unknown=unknown, **estimates)


def _as_pairs(records: Iterable[object]) -> list[Pair]:
    if isinstance(records, str) or not isinstance(records, Iterable):
        raise InputError("training data must be records, such as hmmseg.read returns")
    pairs = []
    for number, record in enumerate(records, 1):
        name = f"record {getattr(record, 'id', number)!r}"
        if hasattr(record, "sequence"):
            record = record.sequence, getattr(record, "labels", None)
        match record:
            case [str(sequence), str(labels)] if len(sequence) == len(labels):
                pairs.append(Pair(name, sequence, labels))
            case [str(sequence), str(labels)]:
                raise InputError(f"{name}: {len(sequence):,} symbols but {len(labels):,} labels")
            case _:
                raise InputError(f"{name}: training needs a sequence and its labels, as strings")
        with located(name):
            check_length(len(sequence), states=1)
    if not pairs:
        raise InputError("there are no labelled sequences to train on")
    return pairs


def _alphabet(pairs: Sequence[Pair], unknown: str | None) -> tuple[str, str]:
    occurrences: Counter[str] = Counter()
    for pair in pairs:
        occurrences.update(pair.sequence)
    standard, usual = residue_kind(occurrences) if unknown is None else ("", unknown)
    if not isinstance(usual, str):
        raise InputError(f"unknown must be a string of symbols, not {unknown!r}")
    known = "".join(symbol for symbol in occurrences if not {symbol, symbol.upper()} & set(usual))
    if not known:
        raise InputError("the training sequences hold only unknown symbols")
    alphabet = sorted_symbols("alphabet", known, limits.MAX_SYMBOLS)
    if standard and (strays := "".join(s for s in alphabet if s.upper() not in standard)):
        warn(f"{strays!r}: not standard residues, but learned as symbols like the others")
    return alphabet, usual


def _rows_by_state(
    pairs: Sequence[Pair], alphabet: str, states: str, unknown: str
) -> tuple[list[Array], list[Array]]:
    """For each state, n_ij(k) and m_il(k) of the pairs k in which that row is not empty."""
    symbol_coding, state_coding = Coding(alphabet, unknown), Coding(states)
    rows: tuple[list[list[Array]], ...] = [[] for _ in states], [[] for _ in states]
    unknown_counts = []
    for pair in pairs:
        symbols = symbol_coding.encode(pair.sequence, "symbol")
        path = state_coding.encode(pair.labels, "state")
        counts = count_pair(symbols, path, len(states), len(alphabet))
        unknown_counts.append(len(symbols) - int(counts.emissions.sum()))
        for matrix, by_state in zip(counts, rows, strict=True):
            for state in np.flatnonzero(matrix.any(axis=1)):
                by_state[state].append(matrix[state].astype(np.int32))
    warn_of_unknown(sum(unknown_counts), sum(map(bool, unknown_counts)), unknown)
    return (
        [np.array(found, np.int64).reshape(-1, len(states)) for found in rows[0]],
        [np.array(found, np.int64).reshape(-1, len(alphabet)) for found in rows[1]],
    )


def _fit_rows(kind: str, rows: list[Array], states: str, estimator: str) -> tuple[Array, Array]:
    """The hyperparameters and the point estimates of one matrix."""
    pooled = np.array([counts.sum(axis=0) for counts in rows])
    means = normalise_rows(np.where(pooled > 0, pooled + 1.0, 0.0))
    found = np.ones(len(states))
    for state, (counts, mean) in enumerate(zip(rows, means, strict=True)):
        if len(counts):
            found[state] = ESTIMATORS[estimator](counts[:, mean > 0], mean[mean > 0])
    for extreme, bound, cause in [
        (math.inf, LARGEST, "show no variation between sequences"),
        (0.0, SMALLEST, "vary more than any Dirichlet prior allows"),
    ]:
        if named := [repr(states[state]) for state in np.flatnonzero(found == extreme)]:
            warn(f"{kind}s of state {', '.join(named)} {cause}: concentration set to {bound:g}")
            found[found == extreme] = bound
    return found[:, None] * means, normalise_rows(pooled)


def _warn_of_dead_ends(states: str, transitions: Array) -> None:
    for index, state in enumerate(states):
        if not np.delete(transitions[index], index).any():
            fate = "stay in it" if transitions[index, index] else "end there"
            warn(f"training never leaves state {state!r}, so a path that reaches it must {fate}")
