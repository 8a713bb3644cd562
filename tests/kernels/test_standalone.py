"""Kernels that run without numba give what the same functions give in Python."""

import math
import os
import resource
import subprocess
import sys

import numpy as np
import pytest
from numba.core import event

import hmmseg
from hmmseg.kernels.simd import compiler, standalone
from hmmseg.kernels.simd.late_lanes import WIDTH, aligned, cells, lane_of
from hmmseg.kernels.simd.standalone import inline, kernel

ROW = np.dtype([("weight", "f4"), ("used", "?"), ("count", "i8")], align=True)
OFFSETS = np.arange(5.0)


@inline
def shifted(value, index):
    return math.exp(value) + OFFSETS[index]


@kernel
def weigh(table, rows, scale, small, negate, out, extra=2):
    for i in range(table.shape[0]):
        for j in range(table.shape[1]):
            out[i] += shifted(table[i, j], j) * rows[i].weight * rows[i].used + rows[i].count
    return (-scale if negate else scale) * out[0] + small + extra


@kernel
def last_lane(vectors):
    return lane_of(cells(vectors, 0)[0] * 2.0, WIDTH - 1) > 5


@pytest.mark.parametrize("layout", [np.array, np.asfortranarray, lambda table: table[::-1, ::2]])
def test_arrays_of_any_layout_and_numbers_of_any_type_arrive(rng, layout, monkeypatch):
    monkeypatch.setattr(compiler, "kernel", pytest.fail)
    table = layout(rng.random((3, 5)))
    rows = np.rec.array([(0.5, True, 7), (2, False, -1), (3, True, 2**40)], ROW)
    ours, wanted, numbers = np.zeros(3), np.zeros(3), (np.float32(1.5), np.int8(-3), np.True_)
    result = weigh(table, np.asarray(rows), *numbers, ours)
    assert result == pytest.approx(weigh.__wrapped__(table, rows, *numbers, wanted))
    assert ours == pytest.approx(wanted, rel=1e-12)


def test_the_lanes_are_at_hand():
    vectors = aligned(1)
    assert last_lane(vectors) is False
    vectors[0, -1] = 3
    assert last_lane(vectors) is True


def test_a_kernel_that_needs_numba_to_run_gets_it(monkeypatch):
    ordinary, used = compiler.kernel, []
    monkeypatch.setattr(compiler, "kernel", lambda f: used.append(f.__name__) or ordinary(f))
    assert kernel(gamma)(5.0) == 24
    assert kernel(pair)(1) == (1, 2)
    assert used == ["gamma", "pair"]


def gamma(number):
    return math.gamma(number)


def pair(number):
    return number, 2 * number


def positive(number):
    if number < 0:
        raise ValueError
    return number


def test_a_fault_is_not_passed_over():
    with pytest.raises(RuntimeError):
        kernel(positive)(-1)
    with pytest.raises(TypeError, match="takes no str"):
        kernel(positive)("1")


@pytest.fixture
def compiles(tmp_path, monkeypatch):
    """Load a kernel afresh from the cache, as a new process would, and tell if it was compiled."""
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))

    def compiled():
        with event.install_recorder("numba:compile") as compilations:
            assert kernel(positive)(21) == 21
        return bool(compilations.buffer)

    return compiled


def test_damaged_code_and_another_cpus_are_never_run(compiles, tmp_path, monkeypatch):
    assert [compiles(), compiles()] == [True, False]
    (file,) = tmp_path.rglob("kernel")
    whole = file.read_bytes()
    for damaged in b"", whole[:-1], whole[:-99] + bytes([whole[-99] ^ 1]) + whole[-98:]:
        file.write_bytes(damaged)
        assert [compiles(), compiles()] == [True, False]
    monkeypatch.setattr(standalone, "_host", lambda: ("another CPU",))
    assert compiles()


def test_a_cache_that_cannot_grow_costs_only_time(compiles):
    assert kernel(positive)(1.0) == 1  # so that nothing is imported under the limit
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    with pytest.warns(hmmseg.InputWarning, match="cannot be kept"):  # noqa: PT031
        resource.setrlimit(resource.RLIMIT_FSIZE, (200, limits[1]))
        try:
            assert compiles()
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert [compiles(), compiles()] == [True, False]


def test_a_later_process_needs_no_numba(tmp_path):
    (tmp_path / "script.py").write_text(
        "import math, sys\nfrom hmmseg.kernels.simd.standalone import kernel\n"
        "@kernel\ndef log(x): return math.log(x)\nprint(log(1.0), 'numba' in sys.modules)"
    )
    variables = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path), "NUMBA_CPU_NAME": "generic"}
    command = [sys.executable, tmp_path / "script.py"]
    runs = [
        subprocess.check_output(command, env=variables | {"NUMBA_DISABLE_JIT": "1"}) for _ in "12"
    ]
    assert runs == [b"0.0 True\n", b"0.0 False\n"]
