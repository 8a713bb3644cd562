"""Records that share their matrices, against enumeration of all their paths."""

import itertools

import numpy as np
import pytest

import hmmseg
import naive
from hmmseg.kernels.common.layout import unpack
from hmmseg.kernels.long import engine as long_engine
from hmmseg.methods.batch import segment_all
from hmmseg.methods.segment import Settings
from hmmseg.methods.table import METHODS
from hmmseg.methods.together import apart, joined
from hmmseg.model.joint import engine_for, log_estimates

RECORDS = {"x": "abb", "y": "a", "z": "bab"}
ADAPTING = [name for name, method in METHODS.items() if method.starts]


@pytest.fixture(params=["short", "long"])
def either_engine(request, monkeypatch):
    if request.param == "long":
        monkeypatch.setattr(long_engine, "_LARGEST_TRELLIS", 0)


def together(model, records, *settings, **keywords):
    (whole,) = segment_all(model, [joined(model, records)], Settings(*settings, **keywords))
    return whole, apart(model, records, whole)


def enumerated(model, records):
    """Every path through all the records, and ln p(s, x), with one set of urns for them all."""
    paths = naive.all_paths(len(model.states), sum(map(len, records.values())))
    every, total, t = np.arange(len(paths)), 0.0, 0
    alpha, beta = (np.tile(prior, (len(paths), 1, 1)) for prior in (model.alpha, model.beta))
    for sequence in records.values():
        total = total + naive.ln(model.initial)[paths[:, t]]
        for position, symbol in enumerate(model.encode(sequence)):
            events = [(beta, paths[:, t], symbol), (alpha, paths[:, t - 1], paths[:, t])]
            for urns, urn, ball in events[: 2 if position else 1]:
                total = total + naive.ln(naive.normalised(urns[every, urn])[every, ball])
                urns[every, urn, ball] += 1
            t += 1
    return paths, total


@pytest.mark.parametrize("method", ADAPTING)
def test_each_record_begins_afresh(either_engine, method):
    # Only state 0 comes first and none returns to it, so no path runs on from record to record.
    model = hmmseg.Model("ab", "01", [1, 0], [[2, 2], [0, 2]], [[2, 0], [0, 2]], unknown="?")
    records = {"x": "aabb", "y": "ab", "z": "a", "w": "a?b"}
    _, results = together(model, records, method, 5, max_iterations=4)
    assert [result.best.path for result in results.values()][:3] == ["0011", "01", "0"]
    assert all(result.best.log_joint > -np.inf for result in results.values())
    assert [result.unknown for result in results.values()] == [0, 0, 0, 1]


def test_the_search_and_the_posterior_equal_enumeration(rng):
    for _ in range(3):
        model = naive.random_model(rng, 3, 2, floor=0.5)
        paths, values = enumerated(model, RECORDS)
        whole, _ = together(model, RECORDS, "search", 20)
        assert whole.best.log_joint == pytest.approx(values.max())
        _, results = together(model, RECORDS, "posterior")
        found = np.vstack([result.probabilities for result in results.values()])
        np.testing.assert_allclose(found, naive.marginals_of(paths, values, 3), atol=0.03)


@pytest.mark.parametrize("states", [1, 3, 8, 64])
def test_the_recursions_equal_those_of_each_record_alone(rng, either_engine, states):
    names = "".join(map(chr, range(0x4E00, 0x4E00 + states)))
    initial, alpha = naive.normalised(rng.random(states)), rng.random((states, states))
    model = hmmseg.Model("ab", names, initial, alpha, rng.random((states, 6)), order=1)
    records = {name: naive.random_sequence(rng, model, n) for name, n in enumerate([300, 1, 40])}
    table, x = log_estimates(model), model.encode(joined(model, records))
    engine, alone = (
        engine_for(model, x),
        [engine_for(model, model.encode(s)) for s in records.values()],
    )
    weights = [each.best_path(table)[1] for each in alone]
    path, weight = engine.best_path(table)
    assert weight == pytest.approx(sum(weights))
    (counts,) = engine.tally(path[None]).counts
    assert (counts * table).sum() == pytest.approx(weight)
    found, wanted = engine.expect(table[None]), [each.expect(table[None]) for each in alone]
    np.testing.assert_allclose(found.counts[0, 1:], sum(each.counts[0, 1:] for each in wanted))
    assert found.log_likelihoods == pytest.approx(sum(each.log_likelihoods for each in wanted))


@pytest.mark.parametrize(("method", "count"), list(itertools.product(["sem", "vb", "bem"], [1, 9])))
def test_one_record_together_climbs_as_it_does_alone(rng, method, count):
    model = naive.random_model(rng, 3, 20, floor=1.0)
    sequence = naive.random_sequence(rng, model, 12)
    weights = model.initial, model.transitions, model.emissions
    drawn = hmmseg.sample_paths(*weights, model.encode(sequence), count)
    x = model.encode(joined(model, {"x": sequence}))
    engine = engine_for(model, x)
    starts = engine.tally(np.hstack([np.zeros((count, 1), np.uint8), drawn]))
    ends = engine.climb(starts, *METHODS[method].algorithm, 100)
    alone = model.segment(sequence, method, [model.decode_path(path) for path in drawn]).runs
    np.testing.assert_allclose(engine.log_joint(ends.counts), alone.objective)
    assert ends.iterations.tolist() == alone.iterations.tolist()


def test_em_on_one_record_together_equals_its_twin(rng):
    model = naive.random_model(rng, 3, 3, zeros=0)
    sequence = naive.random_sequence(rng, model, 30)
    engine = engine_for(model, model.encode(joined(model, {"x": sequence})))
    counts = rng.random((9, *engine.prior.shape))
    found = engine.baum_welch(counts, 0.05, 12)
    twins = [
        naive.em(model.initial, unpack(c)[1:], model.encode(sequence), 0.05, 12) for c in counts
    ]
    values, iterations, _ = zip(*twins, strict=True)
    np.testing.assert_allclose(found.log_likelihoods, values)
    assert tuple(found.iterations) == iterations
    assert len(set(iterations)) > 1


def test_the_trial_on_a_sample_keeps_records_apart(rng, monkeypatch):
    monkeypatch.setattr("hmmseg.methods.first_paths._PIECE_LENGTH", 7)
    model = hmmseg.Model("ab", "01", [1, 0], [[2, 2], [2, 2]], 1 + rng.random((2, 6)), order=1)
    records = {name: naive.random_sequence(rng, model, 10) for name in range(20)}
    _, results = together(model, records, "vb")
    assert {result.best.path[0] for result in results.values()} == {"0"}
