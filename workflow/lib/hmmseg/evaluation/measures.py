"""Summaries of the paths of a test set, with their intervals."""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from hmmseg.arrays import Array
from hmmseg.errors import InputError
from hmmseg.evaluation.bootstrap import Bootstrap, estimate
from hmmseg.io.tsv import NOT_APPLICABLE
from hmmseg.model.symbols import UNKNOWN_LABEL, code_points
from hmmseg.records.record import Chain
from hmmseg.records.structure import COIL, is_structure, to_three

Row = dict[str, object]
BASELINE = "constant"


def by_method(rows: Sequence[Mapping[str, str]], column: str = "path") -> dict[str, list[str]]:
    """From the rows of a paths file, one column for each method, in the order of the chains."""
    paths: dict[str, list[str]] = {}
    for row in rows:
        paths.setdefault(row["method"], []).append(row[column])
    return paths


def relative_goodness(
    scores: Array, c_values: Sequence[object], methods: Sequence[str], bootstrap: Bootstrap
) -> list[Row]:
    """Equations 5.7 and 5.8, from scores of shape (chains, c, target and methods).

    ``over_viterbi``, ``over_sem`` and ``over_constant`` are paired differences in ``sum_percent``.
    """
    sums = bootstrap.means(scores)
    percent = 100 * sums[..., 1:] / sums[..., :1]
    ratio = bootstrap.means(scores[..., 1:] / scores[..., :1])

    def lead(rival: str, at: int, column: int) -> dict[str, float]:
        if rival not in methods:
            return {}
        difference = percent[:, at, column] - percent[:, at, methods.index(rival)]
        return estimate(f"over_{rival}", difference)

    rows = []
    for at, c in enumerate(c_values):
        for column, method in enumerate(methods):
            row: Row = {"c": c, "method": method, "sum_percent": None, "mean_ratio": None}
            row |= estimate("sum_percent", percent[:, at, column])
            row |= estimate("mean_ratio", ratio[:, at, column])
            totals = scores[:, at].sum(axis=0).round(8).tolist()
            row |= lead("viterbi", at, column) | lead("sem", at, column)
            row |= {"sum": totals[1 + column], "target_sum": totals[0]}
            rows.append(row | lead(BASELINE, at, column))
    return rows


def is_constant(path: str) -> bool:
    return len(set(path)) == 1


def path_counts(segmented: Sequence[Mapping[str, str]], bootstrap: Bootstrap) -> list[Row]:
    """How many of each method's paths never change state, equal sEM's, or are impossible."""
    paths, capped, rows = by_method(segmented), by_method(segmented, "capped"), []
    impossible = Counter(row["method"] for row in segmented if row.get("log_joint") == "-inf")
    for method, found in paths.items():
        constant = np.array(list(map(is_constant, found)))
        row: Row = {"method": method, "chains": len(found), "constant": int(constant.sum())}
        row["equals_sem"] = sum(map(str.__eq__, found, paths["sem"]))
        row["capped"] = sum(int(runs) for runs in capped[method] if runs != NOT_APPLICABLE)
        row |= estimate("constant_percent", 100 * bootstrap.means(constant))
        rows.append(row | {"impossible": impossible[method]})
    return rows


def accuracies(
    chains: Sequence[Chain],
    states: str,
    paths: Mapping[str, Sequence[str]],
    bootstrap: Bootstrap,
) -> list[Row]:
    """The percentage of positions labelled correctly, by state and by helix, strand and coil.

    The first row is the baseline: the given paths of ``constant``, or else ``resting_paths``.
    Positions whose label is not known do not count.
    """
    truth = [chain.labels for chain in chains]
    structure = is_structure(states)
    if not any(labels.strip(UNKNOWN_LABEL) for labels in truth):
        raise InputError("no label is known, so there is nothing to score")
    rows = []
    for method, found in {BASELINE: resting_paths(chains, states), **paths}.items():
        row: Row = {"method": method}
        if set("".join(found)) <= set(states):
            row |= estimate("state_accuracy", percent_right(found, truth, bootstrap))
        if structure:
            classes = list(map(to_three, found)), list(map(to_three, truth))
            row |= estimate("class_accuracy", percent_right(*classes, bootstrap))
        rows.append(row)
    return rows


def resting_paths(chains: Sequence[Chain], states: str) -> list[str]:
    """A baseline that needs no model: coil or, for other data, these chains' commonest state."""
    if is_structure(states):
        resting = next(state for state in states if to_three(state) == COIL)
    else:
        labels = "".join(chain.labels for chain in chains).replace(UNKNOWN_LABEL, "")
        resting = Counter(labels).most_common(1)[0][0]
    return [resting * len(chain.labels) for chain in chains]


def count_right(guess: str, labels: str) -> tuple[int, int]:
    """How many positions the guess has right, and of how many the label is known."""
    right = int(np.count_nonzero(code_points(guess) == code_points(labels)))
    return right, len(labels) - labels.count(UNKNOWN_LABEL)


def percent_right(guesses: Sequence[str], truth: Sequence[str], bootstrap: Bootstrap) -> Array:
    """Of the positions with a known label; in the layout of ``Bootstrap.means``."""
    counts = np.array([count_right(*pair) for pair in zip(guesses, truth, strict=True)])
    right, known = counts[counts[:, 1] > 0].T
    return np.asarray(100 * bootstrap.means(right) / bootstrap.means(known))
