"""Every method through the engine for long sequences, and the limits that go with it."""

import io
import tracemalloc
from argparse import Namespace

import numpy as np
import pytest

import hmmseg
import naive
from hmmseg import limits
from hmmseg.cli import running
from hmmseg.kernels.long import engine, stretches
from hmmseg.kernels.short.engine import Engine
from hmmseg.kernels.simd.threads import reporting_to
from hmmseg.methods.batch import segment_all, usable_sequences
from hmmseg.methods.segment import Settings
from hmmseg.methods.table import METHODS, usual_bytes
from hmmseg.model.joint import log_estimates, prior_table

DECODERS = [name for name in METHODS if name != "constant"]  # which look at the sequence
STICKY = hmmseg.Model("ab", "01", [0.3, 0.7], [[50, 2], [2, 50]], [[30, 2], [2, 30]])
ONE_WAY = hmmseg.Model("ab", "01", [1, 0], [[2, 2], [0, 2]], [[2, 0], [0, 2]])


def as_if_long(monkeypatch):
    monkeypatch.setattr(engine, "_LARGEST_TRELLIS", 0)
    monkeypatch.setattr(stretches, "_MOST_BLOCKS", 1)


def patchy(rng, length):
    """Runs of some 50 positions, each mostly of one letter."""
    states = np.cumsum(rng.random(length) < 0.02)
    return "".join(np.array(["a", "b"])[(states + (rng.random(length) < 0.1)) % 2])


@pytest.mark.filterwarnings("ignore:the posterior has not mixed")
@pytest.mark.parametrize("method", DECODERS)
def test_each_method_finds_what_it_finds_on_a_short_sequence(rng, monkeypatch, method):
    sequence, arguments = patchy(rng, 2500), {"starts": 3, "max_iterations": 6}
    wanted = STICKY.segment(sequence, method, **arguments)
    as_if_long(monkeypatch)
    for threads in 1, 2:
        passed = []
        with reporting_to(passed.append):
            found = STICKY.segment(sequence, method, threads=threads, **arguments)
        assert sum(passed) >= len(sequence)
        assert (found.path, found.iterations) == (wanted.path, wanted.iterations)
        assert found.log_joint == pytest.approx(wanted.log_joint, rel=1e-12)


@pytest.mark.parametrize("method", DECODERS)
def test_a_long_sequence_without_a_path_is_refused_with_the_place(method):
    with pytest.raises(hmmseg.InputError, match=r"no admissible path.*position 40001"):
        ONE_WAY.segment("a" * 20_000 + "b" * 20_000 + "a" * 99, method, 1)


def test_a_record_without_a_path_is_found_before_the_work():
    with pytest.raises(hmmseg.InputError, match=r"record 'y'.*no admissible path"):
        usable_sequences(ONE_WAY, {"x": "ab", "y": "aba"}, "file", skip_bad=False)


@pytest.mark.parametrize("method", ["viterbi", "sem", "vb", "em", "marginal"])
def test_memory_grows_by_a_few_bytes_a_position(rng, method):
    model, peaks = naive.random_model(rng, 7, 2, floor=1.0), []
    settings, sequence = Settings(method, 1, max_iterations=2), patchy(rng, 600_000)
    for length in 40_000, 200_000, 600_000:  # the first loads the kernels
        tracemalloc.start()
        (result,) = segment_all(model, [sequence[:length]], settings, probabilities=False)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
        assert len(result.best.path) == length
    assert (peaks[2] - peaks[1]) / 400_000 < 15
    estimates = [usual_bytes(length, 7, method) for length in (10**6, 10**6 + 400_000)]
    assert peaks[2] - peaks[1] < estimates[1] - estimates[0]


def test_probabilities_have_a_limit_of_their_own(monkeypatch):
    as_if_long(monkeypatch)
    monkeypatch.setattr(limits, "MAX_PROBABILITIES", 100)
    with pytest.raises(hmmseg.InputError, match="51 positions exceed the limit of 50 for the prob"):
        STICKY.posterior("a" * 51)
    (result,) = segment_all(STICKY, ["a" * 51], Settings("marginal"))
    assert (result.best.path, result.probabilities) == ("0" * 51, None)


@pytest.mark.slow
def test_fixed_edges_give_the_same_bits_above_eight_states(rng):
    model = naive.random_model(rng, 10, 3, zeros=0.6)
    x, tables = rng.integers(3, size=300), log_estimates(model) * [[[1]], [[1.1]]]
    engines = [Engine(prior_table(model), x, specialise) for specialise in (False, True)]
    results = [(*engine.decode(tables), *engine.expect(tables)) for engine in engines]
    for general, fixed in zip(*results, strict=True):
        assert np.array_equal(general, fixed)


def test_the_bar_shows_progress_within_a_sequence(rng, monkeypatch):
    as_if_long(monkeypatch)
    screen = io.StringIO()
    monkeypatch.setattr(screen, "isatty", lambda: True)
    monkeypatch.setattr("sys.stderr", screen)
    monkeypatch.setattr(running, "_SHOW_EVERY_SECONDS", 0)
    chosen = Namespace(command="segment", data="x.fa")
    running.run_method(chosen, STICKY, {"x": patchy(rng, 5000)}, Settings("viterbi", threads=2))
    assert "5.00k positions passed" in screen.getvalue()
    assert "10.0k positions passed" in screen.getvalue()
