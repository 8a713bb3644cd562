"""The cache of compiled kernels."""

import os
import resource
import shutil
import subprocess
import sys

import pytest
from numba.core import event

import hmmseg
from hmmseg.kernels.simd.compiler import kernel, kernel_sources
from hmmseg.study.digest import PACKAGE, dependencies

SEGMENT = (
    "import hmmseg; print(hmmseg.viterbi([1, 1], [[1, 2], [3, 1]], [[1], [1]], [0, 0, 0]).path)"
)


def segmenting(root, **variables):
    environment = os.environ | {"PYTHONPATH": str(root / "workflow/lib"), "NUMBA_DEBUG_CACHE": "1"}
    command = [sys.executable, "-c", SEGMENT]
    return subprocess.Popen(command, env=environment | variables, stdout=subprocess.PIPE, text=True)


@pytest.mark.slow
def test_many_jobs_compile_once_and_each_cpu_for_itself(root, tmp_path):
    cache = {"NUMBA_CACHE_DIR": str(tmp_path)}
    jobs = [segmenting(root, **cache, NUMBA_CPU_NAME="generic") for _ in range(4)]
    outputs = [job.communicate()[0] for job in jobs]
    assert all(output.endswith("[1 0 1]\n") or output.endswith("[0 1 0]\n") for output in outputs)
    assert sum("data saved" in output for output in outputs) == 1
    another_cpu = segmenting(root, **cache, NUMBA_CPU_NAME="generic", NUMBA_CPU_FEATURES="-fma")
    assert "data saved" in another_cpu.communicate()[0]


def test_kept_kernels_load_without_the_rest_of_the_compiler(tmp_path):
    command = [
        sys.executable,
        "-c",
        f"{SEGMENT}; import sys; print('numba.np.linalg' in sys.modules)",
    ]
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    runs = [subprocess.check_output(command, env=environment, text=True) for _ in range(2)]
    assert [printed.split()[-1] for printed in runs] == ["True", "False"]


def test_the_cache_is_never_in_the_install_and_falls_back(root, tmp_path):
    (tmp_path / "file").touch()
    blocked = str(tmp_path / "file/folder")
    job = segmenting(root, NUMBA_CACHE_DIR=blocked, XDG_CACHE_HOME=blocked, TMPDIR=str(tmp_path))
    job.communicate()
    assert job.returncode == 0
    assert list(tmp_path.glob("hmmseg-*/**/*.nbc"))
    assert not list((root / "workflow").rglob("*.nbc"))


@pytest.fixture
def doubling(tmp_path, monkeypatch):
    """Load a kernel afresh from the cache, as a new process would, and tell if it was compiled."""
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))

    def compiled():
        with event.install_recorder("numba:compile") as compilations:
            assert kernel(double)(21) == 42
        return bool(compilations.buffer)

    return compiled


def double(number):
    return 2 * number


DAMAGES = {
    "cut": lambda file: file.write_bytes(file.read_bytes()[: file.stat().st_size // 2]),
    "empty": lambda file: file.write_bytes(b""),
    "garbage": lambda file: file.write_bytes(file.read_bytes()[::-1]),
    "one bit": lambda file: file.write_bytes(flipped(file.read_bytes())),
    "missing": lambda file: file.unlink(),
    "a folder": lambda file: (file.unlink(), file.mkdir()),
}


def flipped(data):
    middle = len(data) // 2
    return data[:middle] + bytes([data[middle] ^ 1]) + data[middle + 1 :]


@pytest.mark.parametrize("pattern", ["*.nbi", "*.nbc", "checksum"])
def test_a_damaged_cache_is_compiled_anew_and_mended(doubling, tmp_path, pattern):
    assert doubling()
    for damage in DAMAGES.values():
        (file,) = tmp_path.rglob(pattern)
        damage(file)
        assert doubling()
        assert not doubling()


def test_a_cache_that_cannot_grow_costs_only_time(doubling):
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    with pytest.warns(hmmseg.InputWarning, match="cannot be kept"):  # noqa: PT031
        resource.setrlimit(resource.RLIMIT_FSIZE, (2000, limits[1]))
        try:
            assert doubling()
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert doubling()
    assert not doubling()


def test_omitted_arguments_take_their_defaults(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))

    @kernel
    def digits(first, second=2, third=3):
        return 100 * first + 10 * second + third

    assert [digits(1), digits(1, 5), digits(1, 5, 7)] == [123, 153, 157]


def test_the_cache_is_keyed_by_all_that_kernels_import():
    assert dependencies(kernel_sources()) == set(kernel_sources())


def test_a_kernel_outside_is_keyed_by_all_that_its_file_imports():
    homes = [file for file in PACKAGE.glob("genes/**/*.py") if "\n@kernel" in file.read_text()]
    assert homes
    for home in homes:
        assert dependencies([home]) <= set(kernel_sources(home))


PROBE = """
import sys
from pathlib import Path
from hmmseg.kernels.simd import cache
from hmmseg.genes import probe

file = Path(probe.__file__).resolve()
"""


@pytest.fixture
def with_a_probe(tmp_path):
    """Run code on a copy of the library, with a kernel that holds another file's constant."""
    copy = shutil.copytree(PACKAGE, tmp_path / "hmmseg", ignore=shutil.ignore_patterns("*.pyc"))
    (copy / "records/answer.py").write_text("ANSWER = 1\n")
    (copy / "genes/probe.py").write_text(
        "from hmmseg.kernels.simd.compiler import kernel\n"
        "from hmmseg.records import answer\n"
        "@kernel\ndef ask(): return answer.ANSWER\n"
    )
    variables = os.environ | {"PYTHONPATH": str(tmp_path), "NUMBA_CACHE_DIR": str(tmp_path)}

    def run(code):
        command = [sys.executable, "-c", PROBE + code]
        return subprocess.check_output(command, env=variables, text=True).split()

    return run


def test_an_edit_changes_the_keys_of_the_kernels_that_can_hold_it(with_a_probe):
    printed = with_a_probe("""
for folder in "kernels/simd kernels/common kernels/short kernels/long genes records cli".split():
    before = cache._digest(None), cache._digest(file)
    for source in (file.parents[1] / folder).glob("[!_]*.py"):
        source.write_bytes(source.read_bytes() + b"#")
    print(f"{before[0] != cache._digest(None):d}{before[1] != cache._digest(file):d}")
""")
    assert printed == ["11", "11", "11", "11", "01", "01", "00"]


def test_an_edit_between_import_and_first_call_leaves_no_stale_code(with_a_probe):
    edit = "Path(probe.answer.__file__).write_text('ANSWER = 22'); "
    assert with_a_probe(edit + "print(probe.ask())") == ["1"]
    assert with_a_probe("print(probe.ask())") == ["22"]


def test_kernels_are_compiled_though_numba_is_told_not_to(root, tmp_path):
    job = segmenting(root, NUMBA_DISABLE_JIT="1", NUMBA_CACHE_DIR=str(tmp_path))
    assert job.communicate()[0].endswith(("[1 0 1]\n", "[0 1 0]\n"))


def test_a_copy_of_the_sources_elsewhere_loads_the_same_kernels(root, tmp_path):
    copy = tmp_path / "copy/workflow/lib/hmmseg"
    shutil.copytree(
        PACKAGE, copy, ignore=shutil.ignore_patterns("*.pyc"), copy_function=shutil.copy
    )
    segmenting(root).communicate()
    printed = segmenting(tmp_path / "copy").communicate()[0]
    assert "data loaded" in printed
    assert "data saved" not in printed
