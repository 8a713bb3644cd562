"""The table of ``hmmseg evaluate``: every measure of each method's paths, beside a baseline."""

from collections.abc import Mapping, Sequence

import numpy as np

from hmmseg.evaluation.bootstrap import Bootstrap
from hmmseg.evaluation.detection import detection
from hmmseg.evaluation.goodness import goodness_of_paths
from hmmseg.evaluation.measures import BASELINE, Row, accuracies, is_constant, relative_goodness
from hmmseg.methods.constant import commonest_state
from hmmseg.model.hmm import DirichletHMM
from hmmseg.model.joint import log_joint
from hmmseg.records.record import Chain


def score_methods(
    model: DirichletHMM,
    chains: Sequence[Chain],
    found: Mapping[str, Sequence[str]],
    c_values: Sequence[float],
    bootstrap: Bootstrap,
    min_gene: int,
) -> list[Row]:
    """For each c, a row for each method's paths, and a last one for the baseline."""
    resting = model.states[commonest_state(model)]
    paths = {method: each for method, each in found.items() if method != BASELINE}
    paths[BASELINE] = [resting * len(chain.sequence) for chain in chains]
    by_chain = zip(chains, *paths.values(), strict=True)
    scores = np.array(
        [goodness_of_paths(model, chain, each, c_values) for chain, *each in by_chain]
    )
    right = {row["method"]: row for row in accuracies(chains, model.states, paths, bootstrap)}
    values = {method: _log_joints(model, chains, each) for method, each in paths.items()}
    detected = {m: detection(chains, each, model, bootstrap, min_gene) for m, each in paths.items()}
    rows = []
    for goodness in relative_goodness(scores, c_values, list(paths), bootstrap):
        method = str(goodness["method"])
        # Several values of c must tell the rows apart at a glance; a single one comes last.
        row: Row = {"method": method, "c": None} if len(c_values) > 1 else {}
        row |= right[method] | {"mean_log_joint": float(np.mean(values[method]))}
        row["constant_paths"] = sum(map(is_constant, paths[method]))
        row |= _columns(goodness, "sum_percent", "mean_ratio") | detected[method]
        row |= _columns(goodness, "over_constant")
        row |= {name: round(value, 4) for name, value in row.items() if isinstance(value, float)}
        rows.append(row | {"impossible_paths": values[method].count(-np.inf), "c": goodness["c"]})
    return rows


def _log_joints(model: DirichletHMM, chains: Sequence[Chain], paths: Sequence[str]) -> list[float]:
    return [
        log_joint(model, model.encode(chain.sequence), model.encode_path(path, len(path)))
        for chain, path in zip(chains, paths, strict=True)
    ]


def _columns(row: Row, *names: str) -> Row:
    """These measures, with their intervals."""
    return {name: value for name, value in row.items() if name.startswith(names)}
