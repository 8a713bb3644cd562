"""Input at the edges: very short, very long, very small, impossible or wrong."""

import math

import numpy as np
import pytest

import hmmseg
import naive
from hmmseg import limits
from hmmseg.kernels.short.climbing import NONE
from hmmseg.kernels.short.engine import Engine
from hmmseg.methods.table import METHODS
from hmmseg.model.joint import prior_table

DECODERS = [name for name in METHODS if name != "constant"]  # which look at the sequence
MANY_PASSES = "search", "posterior"
STICKY = hmmseg.Model("ab", "01", [0.3, 0.7], [[50, 2], [2, 50]], [[30, 2], [2, 30]])
ONE_WAY = hmmseg.Model("ab", "01", [1, 0], [[2, 2], [0, 2]], [[2, 0], [0, 2]])


@pytest.mark.parametrize("method", METHODS)
def test_a_sequence_of_length_one(method):
    best = STICKY.segment("a", method, 20)
    if method != "em":  # which can explain one symbol by either state
        assert best.path == "0"
    wanted = {"0": 0.3 * 30 / 32, "1": 0.7 * 2 / 32}[best.path]
    assert best.log_joint == pytest.approx(math.log(wanted))


@pytest.mark.filterwarnings("ignore:the posterior has not mixed")  # in 20 sweeps
@pytest.mark.parametrize(
    ("method", "length"),
    [
        *((method, 40_000 if method in MANY_PASSES else 10**6) for method in DECODERS),
        *(pytest.param(method, 10**6, marks=pytest.mark.slow) for method in MANY_PASSES),
    ],
)
def test_a_long_sequence(method, length):
    sequence = ("a" * 1000 + "b" * 1000) * (length // 2000)
    best = STICKY.segment(sequence, method, 2, max_iterations=20)
    assert best.path == sequence.translate(str.maketrans("ab", "01"))
    wanted = naive.gamma_log_joint(
        STICKY, STICKY.encode(sequence), STICKY.encode_path(best.path, length)
    )
    assert best.log_joint == pytest.approx(wanted, rel=1e-9)


@pytest.mark.parametrize("method", ["sem", "vb"])
@pytest.mark.parametrize("tiny", [1e-3, 1e-6])
def test_tiny_hyperparameters(rng, method, tiny):
    model = hmmseg.Model(
        "abcd", "012", [0.5, 0.3, 0.2], *(tiny * rng.uniform(1, 2, (3, n)) for n in (3, 4))
    )
    sequence = naive.random_sequence(rng, model, 12)
    starts = ["".join(rng.choice(list("012"), 12)) for _ in range(9)]
    x = model.encode(sequence)
    ends = [naive.climb(model, x, naive.indices(start, "012"), method)[0] for start in starts]
    wanted = [naive.gamma_log_joint(model, x, end) for end in ends]
    np.testing.assert_allclose(model.segment(sequence, method, starts).runs.objective, wanted)


@pytest.mark.parametrize("method", DECODERS)
def test_no_admissible_path_is_said_in_those_words(method):
    with pytest.raises(hmmseg.InputError, match=r"no admissible path.*position 3"):
        ONE_WAY.segment("aba", method)
    assert ONE_WAY.segment("aab", method, 5).path == "001"


@pytest.mark.parametrize("method", ["smm", "bem"])
def test_the_mode_needs_entries_of_at_least_one(method):
    model = hmmseg.Model("ab", "01", [1, 0], [[2, 2], [0, 2]], [[2, 2], [0.5, 2]])
    with pytest.raises(hmmseg.InputError, match=r"beta\['1', 'a'\] is 0.5"):
        model.segment("ab", method)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"starts": ["001", "011"]}, "start 2: .*position 2, state '1' cannot emit 'a'"),
        ({"starts": ["00"]}, "start 1: .*length 2"),
        ({"starts": ["0x1"]}, "position 2: state 'x'"),
        ({"starts": [5]}, "start 1"),
        ({"starts": []}, "empty"),
        ({"starts": "001"}, "single string"),
        ({"starts": 0}, "starts must be"),
        ({"starts": 2.5}, "starts must be"),
        ({"seed": -1}, "seed must be"),
        ({"threads": 0}, "threads must be"),
        ({"max_iterations": 0}, "max_iterations must be"),
        ({"tolerance": math.nan}, "tolerance must be"),
        ({"method": "best"}, "no method 'best'"),
        ({"sequence": "a?b"}, r"position 2: symbol '\?'"),
        ({"sequence": ""}, "empty"),
        ({"sequence": None}, "must be a string"),
    ],
)
def test_bad_arguments_are_refused_before_any_kernel_runs(monkeypatch, arguments, words):
    monkeypatch.delattr(Engine, "__init__")
    monkeypatch.delattr("hmmseg.kernels.common.log_domain.viterbi")
    with pytest.raises(hmmseg.InputError, match=words):
        ONE_WAY.segment(**{"sequence": "aab"} | arguments)


def test_the_largest_model_works_and_a_larger_one_is_refused(rng):
    def model(states, symbols):
        names = ["".join(chr(0x4E00 + code) for code in range(size)) for size in (symbols, states)]
        priors = 1 + rng.random((states, states)), 1 + 99 * rng.random((states, symbols)) ** 9
        return hmmseg.Model(*names, np.full(states, 1 / states), *priors)

    largest = model(limits.MAX_STATES, limits.MAX_SYMBOLS)
    sequence = largest.alphabet[-12:]
    for method in METHODS:
        best = largest.segment(sequence, method, 2, max_iterations=5)
        path = naive.indices(best.path, largest.states)
        assert best.log_joint == pytest.approx(
            naive.gamma_log_joint(largest, largest.encode(sequence), path)
        )
    for sizes in (65, 2), (2, 256):
        with pytest.raises(hmmseg.InputError, match="exceed the limit"):
            model(*sizes)
    with pytest.raises(hmmseg.InputError, match="exceed the limit"):
        STICKY.segment("a" * (limits.MAX_LENGTH + 1))


def test_a_state_that_is_negligible_at_both_ends_wins_in_every_kernel():
    """Its forward and its backward values both underflow, and the middle makes up for them."""
    emissions, x = np.array([[0.9, 0.1], [0.1, 0.9]]), np.repeat([0, 1, 0], [500, 1500, 500])
    weights, sequence = ([0.5, 0.5], np.eye(2), emissions), naive.text(x, "ab")
    smoothed = hmmseg.forward_backward(*weights, x)
    assert smoothed.log_likelihood == pytest.approx(np.log([0.5, *emissions[1, x]]).sum())
    np.testing.assert_allclose(smoothed.marginals[:, 1], 1)
    for count in 1, 9:
        assert hmmseg.sample_paths(*weights, x, count).all()
    model = hmmseg.Model("ab", "PQ", [0.5, 0.5], np.eye(2), 1e9 * emissions)
    np.testing.assert_allclose(model.posterior(sequence, 2, max_iterations=2)[:, 1], 1)
    engine = Engine(prior_table(model), x)
    start = engine.tally(np.zeros((1, len(x)), np.uint8))
    assert engine.climb_alone(start, True, False, 9) is None
    assert engine.climb(start, True, False, 9).summits == NONE
    estimates = engine.baum_welch(prior_table(model)[None], 1e9, 0)
    assert estimates.log_likelihoods[0] == pytest.approx(smoothed.log_likelihood)
