"""The table of ``hmmseg evaluate``: every measure of each method's paths, beside a baseline."""

from collections.abc import Mapping, Sequence

import numpy as np

from hmmseg.evaluation.bootstrap import Bootstrap
from hmmseg.evaluation.detection import detection
from hmmseg.evaluation.goodness import goodness_of_paths
from hmmseg.evaluation.measures import accuracies, is_constant, relative_goodness, resting_paths
from hmmseg.methods.results import Segmentation
from hmmseg.model.hmm import DirichletHMM
from hmmseg.records.record import Chain


def score_methods(
    model: DirichletHMM,
    chains: Sequence[Chain],
    best: Mapping[str, Sequence[Segmentation]],
    c: float,
    bootstrap: Bootstrap,
    min_gene: int,
) -> list[dict[str, object]]:
    """A row for each method, and a last one for the baseline."""
    paths = {method: [result.path for result in results] for method, results in best.items()}
    by_chain = zip(chains, *paths.values(), strict=True)
    scores = np.array([goodness_of_paths(model, chain, found, [c]) for chain, *found in by_chain])
    baseline, *rows = accuracies(chains, model.states, paths, bootstrap)
    goodness = relative_goodness(scores, [c], list(paths), bootstrap)
    for row, measures, results in zip(rows, goodness, best.values(), strict=True):
        row["mean_log_joint"] = float(np.mean([result.log_joint for result in results]))
        row["constant_paths"] = sum(is_constant(result.path) for result in results)
        row |= {name: measures[name] for name in measures if name.startswith(("sum_p", "mean_r"))}
    rows, guesses = [*rows, baseline], [*paths.values(), resting_paths(chains, model.states)]
    for row, found in zip(rows, guesses, strict=True):
        row |= detection(chains, found, model, bootstrap, min_gene)
        row |= {name: round(value, 4) for name, value in row.items() if isinstance(value, float)}
    return rows
