"""The paper's Example 1: every algorithm on one chain, from the same starts, under many priors."""

from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from hmmseg.arrays import Array
from hmmseg.methods.climb import climb_from_starts, why_not_applicable
from hmmseg.methods.problem import Problem
from hmmseg.methods.results import Outcome, best_run, combine
from hmmseg.methods.search import escape
from hmmseg.methods.segment import Settings, frequentist_path, segment
from hmmseg.methods.starts import GivenStarts, drawn_paths, random_keys, random_stream
from hmmseg.methods.table import ALGORITHMS
from hmmseg.model.counts import count_pair
from hmmseg.model.hmm import DirichletHMM
from hmmseg.model.joint import log_joint
from hmmseg.records.record import Chain
from hmmseg.study.paper.grid import Matrices, case_estimates, prior_around
from hmmseg.study.paper.notation import concentration_value

Row = dict[str, object]
COLUMNS = ("N", "M", "method", "log_joint", "distinct", "iterations", "differences")


def run_case(
    case: str,
    grid: Sequence[Sequence[str]],
    chain: Chain,
    trained: DirichletHMM,
    starts: int,
    max_iterations: int,
    seed: int,
) -> Iterator[Row]:
    """A row for each pair of N and M in the grid and each method."""
    symbols = trained.encode(chain.sequence)
    estimates = case_estimates(case, chain, trained)
    shared = _starts(estimates, trained, symbols, starts, seed)
    matrices = estimates.flat(trained.contexts) if case.endswith("b") else estimates
    variables = {"n": float(len(symbols)), **matrices.thresholds()}
    constant = trained.encode_path(
        segment(trained, symbols, Settings("constant")).path, len(symbols)
    )
    for transition, emission in grid:
        values = [concentration_value(text, variables) for text in (transition, emission)]
        problem = Problem(prior_around(matrices, trained, *values), symbols, shared, seed)
        setting = {"N_value": values[0], "M_value": values[1], **variables}
        for row in _compare(problem, shared.paths, constant, max_iterations):
            yield dict.fromkeys(COLUMNS) | {"N": transition, "M": emission} | setting | row


def _starts(
    estimates: Matrices, trained: DirichletHMM, symbols: Array, count: int, seed: int
) -> GivenStarts:
    """Half drawn under the estimates and half under their flat versions."""
    halves = np.array_split(random_keys(random_stream(seed, symbols, "starts"), count), 2)
    both = estimates, estimates.flat(trained.contexts)
    models = [prior_around(matrices, trained) for matrices in both]
    frequentist_path(models[0], symbols)  # proves that there is something to draw
    pairs = zip(models, halves, strict=True)
    return GivenStarts(np.vstack([drawn_paths(model, symbols, keys) for model, keys in pairs]))


def _compare(
    problem: Problem, starts: Array, constant: Array, max_iterations: int
) -> Iterator[Row]:
    model, engine = problem.model, problem.engine()
    outcomes = {
        method: climb_from_starts(problem, method, max_iterations)
        for method in ALGORITHMS
        if not why_not_applicable(model, method)
    }
    paths = {method: outcome.path for method, outcome in outcomes.items()}
    beyond = escape(problem, np.array(list(paths.values())), max_iterations)
    paths["viterbi"] = frequentist_path(model, problem.symbols)
    paths["start"] = starts[best_run(engine.log_joint(engine.tally(starts).counts))]
    values = np.array([log_joint(model, problem.symbols, path) for path in paths.values()])
    # The best path is the paper's: our additions are measured against it, and never replace it.
    winner = list(paths)[best_run(values)]
    paths["search"] = combine([*outcomes.values(), beyond]).path
    paths["constant"] = constant

    for method in (*ALGORITHMS, "viterbi", "start", "search", "constant"):
        row: Row = {"method": method}
        if method in outcomes:
            row |= _describe_runs(outcomes[method])
        if method in paths:
            row["differences"] = int(np.count_nonzero(paths[method] != paths[winner]))
            row["is_best"] = int(method == winner)
            row |= describe_path(model, problem.symbols, paths[method])
        yield row


def _describe_runs(outcome: Outcome) -> Row:
    runs = outcome.runs
    return {
        "distinct": len(np.unique(runs.fingerprints)),
        "iterations": int(runs.iterations[best_run(runs.objective)]),
        "capped": int(np.count_nonzero(~runs.converged)),
    }


def describe_path(model: DirichletHMM, symbols: Array, path: Array) -> Row:
    """``zeros`` and ``entropy`` are those of the emission counts m_il."""
    emissions = count_pair(symbols, path, len(model.states), model.beta.shape[1]).emissions
    shares = emissions[emissions > 0] / len(path)
    text = model.decode_path(path)
    return {
        "log_joint": round(log_joint(model, symbols, path), 8),
        "blocks": len(list(groupby(text))),
        **{f"in_state_{state}": text.count(state) for state in model.states},
        "zeros": int(np.count_nonzero(emissions == 0)),
        "entropy": round(float(-(shares * np.log(shares)).sum()), 8),
        "path": text,
    }
