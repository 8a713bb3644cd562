"""No position, boundary or run of the search's path can be changed for the better."""

import itertools

import numpy as np
import pytest

import hmmseg
import naive
from hmmseg.methods import local_moves
from hmmseg.model.hmm import Joined
from hmmseg.model.joint import engine_for, log_estimates, prior_table


def neighbours(path, states):
    """Each position, and each beginning and end of a run, in each state."""
    spans, first = [], 0
    for _, run in itertools.groupby(path):
        end = first + len(list(run))
        for t in range(first, end):
            spans += [(t, t + 1), (first, t + 1), (t, end)]
        first = end
    changed = np.tile(path, (len(spans), states, 1))
    for paths, (first, end) in zip(changed, spans, strict=True):
        paths[:, first:end] = np.arange(states)[:, None]
    return changed.reshape(-1, len(path))


def best_gain(model, x, path):
    values = naive.urn_log_joint(model, x, np.vstack([path, neighbours(path, len(model.states))]))
    assert values[0] > -np.inf
    return values.max() - values[0]


def drawn_and_improved(model, x, key):
    engine, paths = engine_for(model, x), np.empty((1, len(x)), np.uint8)
    drawn = engine.sample(log_estimates(model)[None], np.array([key], np.uint64), paths=paths)
    better = local_moves.improve(prior_table(model), model.contexts, x, paths[0], drawn.counts[0])
    return paths[0], better


def test_moves_from_any_path_gain_and_end_where_none_gains(rng, monkeypatch):
    monkeypatch.setattr(local_moves, "_POSITIONS_IN_A_CALL", 7)
    improved = 0
    for key in range(120):
        model = naive.random_model(rng, rng.integers(1, 6), 3, scale=10.0 ** rng.uniform(-3, 3))
        x = rng.integers(4, size=rng.integers(1, 25)).astype(np.uint8)  # 3 is unknown
        start, end = drawn_and_improved(model, x, key)
        before, after = naive.urn_log_joint(model, x, np.array([start, end]))
        assert after > before or np.array_equal(start, end)
        assert best_gain(model, x, end) < 1e-8
        improved += after > before
    assert improved > 60


@pytest.mark.parametrize(("order", "records"), [(1, 1), (2, 1), (0, 3), (1, 3)])
def test_with_contexts_and_joined_records(rng, order, records):
    for key in range(10):
        plain = naive.random_model(rng, 3, 2)
        beta = 0.01 + rng.random((3, 2 * (2**order + 1) if order else 2))
        model = hmmseg.Model("ab", "012", plain.initial, plain.alpha, beta, order=order)
        texts = [naive.random_sequence(rng, model, 18 // records) for _ in range(records)]
        x = model.encode(Joined.of(texts) if records > 1 else texts[0])
        _, end = drawn_and_improved(model, x, key)
        marked = np.where(x == model.boundary, 3, end).astype(
            np.uint8
        )  # a run ends with its record
        engine = engine_for(model, x)
        values = engine.log_joint(engine.tally(np.vstack([end, neighbours(marked, 3) % 3])).counts)
        assert -np.inf < values.max() < values[0] + 1e-8


def test_no_single_change_improves_on_the_search(centre, proteins, monkeypatch):
    model = hmmseg.Model(*centre[:3], 300.0 * (centre.transitions > 0), np.full((6, 20), 0.4))

    def gains():
        for chain in proteins[:8]:
            best = model.segment(sequence := chain.sequence[:60], "search", 8)
            assert best.log_joint == pytest.approx(model.log_joint(sequence, best.path))
            yield best_gain(model, model.encode(sequence), naive.indices(best.path, model.states))

    assert max(gains()) < 1e-8
    monkeypatch.setattr("hmmseg.methods.search.improve", lambda *arguments: arguments[3])
    assert any(gain > 0.01 for gain in gains())
