"""Our corpus beside the paper's."""

from collections.abc import Mapping, Sequence

import numpy as np

from hmmseg.study.corpora.label_distance import Pooled
from hmmseg.study.corpora.simulation import Centre
from hmmseg.study.names import fixed
from hmmseg.study.table import Table

_SIZES = {
    "chains": "Chains",
    "mean_length": "Mean length",
    "median_length": "Median length",
    "shortest": "Shortest",
}


def rule_table(distances: Sequence[Mapping[str, float]], chosen: tuple[int, int]) -> Table:
    nearest = min(row["total"] for row in distances)
    rows: dict[float, dict[str, str]] = {}
    for row in distances:
        helix, strand = row["min_helix"], row["min_strand"]
        cell = f"{row['total']:.3f}{'*' * (row['total'] == nearest)} ({row['transitions']:.3f})"
        cells = rows.setdefault(helix, {"Least helix": str(helix)})
        cells[f"Least strand {strand}"] = cell + (" used" if (helix, strand) == chosen else "")
    title = "Distance to the published model, by labelling rule"
    return Table("label_rules", "label_rules", title, list(rows.values()))


def size_table(lengths: Sequence[int], published: Mapping[str, str]) -> Table:
    ours = len(lengths), float(np.mean(lengths)), float(np.median(lengths)), min(lengths)
    theirs = tuple(float(published[key]) for key in _SIZES)
    rows = [
        {"Corpus": source}
        | {name: f"{value:.0f}" for name, value in zip(_SIZES.values(), values, strict=True)}
        for source, values in [("ours", ours), ("paper", theirs)]
    ]
    return Table("corpus", "corpus", "Size and lengths", rows)


def matrix_table(ours: Pooled, centre: Centre) -> Table:
    outcomes = ["First state", *(f"To state {s}" for s in centre.states)]
    outcomes += [f"Emits {symbol}" for symbol in centre.alphabet]
    both = [np.vstack([m.initial, m.transitions.T, m.emissions.T]) for m in (ours, centre)]
    rows = [
        {"Outcome": outcome}
        | {
            f"State {state}": f"{fixed(our, 4)} ({fixed(their, 4)})"
            for state, our, their in zip(centre.states, *values, strict=True)
        }
        for outcome, *values in zip(outcomes, *both, strict=True)
    ]
    return Table("matrices", "matrices", "Pooled probabilities, ours and (the paper's)", rows)
