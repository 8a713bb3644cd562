"""Empirical priors from labelled sequences (section 3 of the paper)."""

import math
import numbers
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from hmmseg import limits
from hmmseg.arrays import Array, normalise_rows
from hmmseg.errors import InputError, located, warn
from hmmseg.model.concentration import ESTIMATORS, LARGEST, SMALLEST
from hmmseg.model.contexts import checked_order, context_count, in_context
from hmmseg.model.counts import count_pair
from hmmseg.model.hmm import DirichletHMM, check_length, sorted_symbols
from hmmseg.model.symbols import (
    AMBIGUOUS_BASES,
    NUCLEOTIDE_CODES,
    NUCLEOTIDES,
    UNKNOWN_IN_DNA,
    UNKNOWN_LABEL,
    Coding,
    count_characters,
    residue_kind,
    unknown_among,
    unseen_residues,
    warn_of_unknown,
    with_ambiguous_bases,
)

# Added to each emission count from order 1 on: a new sequence may well use a new word.
_CONTEXT_PSEUDOCOUNT = 0.001
_PSEUDOCOUNTS = 1e-30, 1e30  # between these, every hyperparameter is within its limits


class Pair(NamedTuple):
    name: str
    sequence: str
    labels: str


class _Rows(NamedTuple):
    """One state's counts: a row for each training pair and context in which it has any."""

    counts: Array
    contexts: Array

    def pooled(self, contexts: int) -> Array:
        columns = [np.bincount(self.contexts, column, contexts) for column in self.counts.T]
        return np.column_stack(columns)


def fit_prior(
    records: Iterable[object],
    concentration: str = "moments",
    unknown: str | None = None,
    first_states: Mapping[str, int] | None = None,
    *,
    order: int = 0,
    pseudocount: float = 0.0,
    labelling: Mapping[str, Any] | None = None,
) -> DirichletHMM:
    """alpha_ij = N_i p*_ij and beta_il = M_i q*_il; an entry never seen is impossible.

    ``first_states`` says how often each state begins a sequence; by default, in ``records``.
    For the other arguments see ``hmmseg.fit``.
    """
    if not isinstance(concentration, str) or concentration not in ESTIMATORS:
        raise InputError(f"concentration must be {' or '.join(ESTIMATORS)}, not {concentration!r}")
    pseudocount = _checked_pseudocount(pseudocount)
    pairs = _as_pairs(records)
    alphabet, unknown = _alphabet(pairs, unknown)
    if pseudocount:
        alphabet = "".join(sorted(alphabet + unseen_residues(alphabet, unknown)))
    order = checked_order(order, len(alphabet))
    labels = count_characters(pair.labels for pair in pairs)
    states = _states(labels)

    moves, emitted = _rows_by_state(pairs, alphabet, states, unknown, order)
    move_means, transitions = _centre(moves, pseudocount)
    if order:
        contexts = context_count(len(alphabet), order)
        means = emissions = _centre_by_context(emitted, contexts, pseudocount)
    else:
        means, emissions = _centre(emitted, pseudocount)
    alpha = _hyperparameters("transition", moves, move_means, states, concentration)
    beta = _hyperparameters("emission", emitted, means, states, concentration)
    _warn_of_dead_ends(states, transitions[:, 0])

    if not first_states:
        # A model with contexts learns from pieces of long sequences, which begin anywhere.
        firsts = Counter(pair.labels[0] for pair in pairs if pair.labels[0] != UNKNOWN_LABEL)
        first_states = labels if order or not firsts else firsts
    initial = np.array([first_states.get(state, 0) + pseudocount for state in states])
    return DirichletHMM(
        alphabet,
        states,
        normalise_rows(initial),
        alpha,
        beta,
        transitions=transitions[:, 0],
        emissions=emissions.reshape(beta.shape),
        unknown=unknown,
        order=order,
        labelling=labelling,
    )


def _checked_pseudocount(value: object) -> float:
    least, most = _PSEUDOCOUNTS
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        number: Any = value
        if number == 0 or least <= number <= most:
            return float(number)
    raise InputError(
        f"pseudocount must be 0, or a number from {least:g} to {most:g}, not {value!r}"
    )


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


def _states(labels: Iterable[str]) -> str:
    known = "".join(set(labels) - {UNKNOWN_LABEL})
    if not known:
        raise InputError("no position of the training sequences has a known label")
    states = sorted_symbols("states", known, limits.MAX_STATES)
    if len(set(states.upper())) < len(states):
        warn(f"upper and lower case count as different states ({states})")
    return states


def _residue_kind(occurrences: Counter[str]) -> tuple[str, str]:
    """DNA may be rich in IUPAC codes, if it has the four bases and no other letter."""
    letters = {symbol.upper() for symbol in occurrences}
    plain = sum(n for symbol, n in occurrences.items() if symbol.upper() in NUCLEOTIDE_CODES)
    bases = letters - set(AMBIGUOUS_BASES + UNKNOWN_IN_DNA)
    if bases in (set("ACGT"), set("ACGU")) and plain >= 0.75 * occurrences.total():
        return NUCLEOTIDES, UNKNOWN_IN_DNA
    return residue_kind(occurrences)


def _alphabet(pairs: Sequence[Pair], unknown: str | None) -> tuple[str, str]:
    occurrences = count_characters(pair.sequence for pair in pairs)
    standard, usual = _residue_kind(occurrences) if unknown is None else ("", unknown)
    if not isinstance(usual, str):
        raise InputError(f"unknown must be a string of symbols, not {unknown!r}")
    known = "".join(symbol for symbol in occurrences if not {symbol, symbol.upper()} & set(usual))
    if standard == NUCLEOTIDES:
        plain = "".join(symbol for symbol in known if symbol.upper() not in AMBIGUOUS_BASES)
        known = plain if with_ambiguous_bases(usual, plain) != usual else known
    if not known:
        raise InputError("the training sequences hold only unknown symbols")
    alphabet = sorted_symbols("alphabet", known, limits.MAX_SYMBOLS)
    if standard and (strays := "".join(s for s in alphabet if s.upper() not in standard)):
        warn(f"{strays!r}: not standard residues, but learned as symbols like the others")
    return alphabet, usual


def _rows_by_state(
    pairs: Sequence[Pair], alphabet: str, states: str, unknown: str, order: int
) -> tuple[list[_Rows], list[_Rows]]:
    """For each state, n_ij(k) and m_il(k) of the pairs k in which that row is not empty."""
    symbol_coding = Coding(alphabet, with_ambiguous_bases(unknown, alphabet))
    state_coding = Coding(states, UNKNOWN_LABEL)
    columns = context_count(len(alphabet), order) * len(alphabet)
    moves, emitted, unknown_counts = [], [], []
    for pair in pairs:
        symbols = in_context(symbol_coding.encode(pair.sequence, "symbol"), len(alphabet), order)
        path = state_coding.encode(pair.labels, "state")
        counts = count_pair(symbols, path, len(states), columns)
        unknown_counts.append(int(np.count_nonzero(symbols == columns)))
        moves.append(_used_rows(counts.transitions, len(states)))
        emitted.append(_used_rows(counts.emissions, len(alphabet)))
    named = unknown_among((pair.sequence for pair in pairs), unknown, alphabet)
    warn_of_unknown(sum(unknown_counts), sum(map(bool, unknown_counts)), named)
    return _by_state(moves, len(states)), _by_state(emitted, len(states))


def _used_rows(matrix: Array, width: int) -> tuple[Array, Array, Array]:
    """The state, the context and the counts of each row that has any."""
    rows = matrix.reshape(len(matrix), -1, width)
    state, context = np.nonzero(rows.any(axis=2))
    return state, context, rows[state, context].astype(np.int32)


def _by_state(used: list[tuple[Array, Array, Array]], states: int) -> list[_Rows]:
    state, context, counts = map(np.concatenate, zip(*used, strict=True))
    return [_Rows(counts[state == i].astype(np.int64), context[state == i]) for i in range(states)]


def _centre(rows: list[_Rows], pseudocount: float) -> tuple[Array, Array]:
    """The prior means p* and the point estimates, each (K, 1, width)."""
    pooled = np.array([state.pooled(1) for state in rows])
    means = normalise_rows(np.where(pooled > 0, pooled + 1.0, 0.0) + pseudocount)
    return means, normalise_rows(pooled + pseudocount)


def _centre_by_context(rows: list[_Rows], contexts: int, pseudocount: float) -> Array:
    """(K, C, L). A context never seen, and the incomplete one, take the state's frequencies."""
    pooled = np.array([state.pooled(contexts) for state in rows])
    seen = pooled.sum(axis=2, keepdims=True) > 0
    seen[:, -1] = False
    counts = np.where(seen, pooled, pooled.sum(axis=1, keepdims=True))
    return normalise_rows(counts + (_CONTEXT_PSEUDOCOUNT + pseudocount))


def _hyperparameters(
    kind: str, rows: list[_Rows], means: Array, states: str, estimator: str
) -> Array:
    """The means times one concentration for each state, which its contexts share."""
    found = np.ones(len(states))
    for state, ((counts, contexts), mean) in enumerate(zip(rows, means, strict=True)):
        if len(counts):
            possible = mean.any(axis=0)
            shared = (mean[:, possible], contexts) if len(mean) > 1 else (mean[0, possible], None)
            found[state] = ESTIMATORS[estimator](counts[:, possible], *shared)
    for extreme, bound, cause in [
        (math.inf, LARGEST, "show no variation between sequences"),
        (0.0, SMALLEST, "vary more than any Dirichlet prior allows"),
    ]:
        if named := [repr(states[state]) for state in np.flatnonzero(found == extreme)]:
            warn(f"{kind}s of state {', '.join(named)} {cause}: concentration set to {bound:g}")
            found[found == extreme] = bound
    return np.asarray(found[:, None] * means.reshape(len(states), -1))


def _warn_of_dead_ends(states: str, transitions: Array) -> None:
    for index, state in enumerate(states):
        if not np.delete(transitions[index], index).any():
            fate = "stay in it" if transitions[index, index] else "end there"
            warn(f"training never leaves state {state!r}, so a path that reaches it must {fate}")
