"""The cache of compiled kernels."""

import os
import subprocess
import sys

SEGMENT = (
    "import hmmseg; print(hmmseg.viterbi([1, 1], [[1, 2], [3, 1]], [[1], [1]], [0, 0, 0]).path)"
)


def segmenting(root, **variables):
    environment = os.environ | {"PYTHONPATH": str(root / "workflow/lib"), "NUMBA_DEBUG_CACHE": "1"}
    command = [sys.executable, "-c", SEGMENT]
    return subprocess.Popen(command, env=environment | variables, stdout=subprocess.PIPE, text=True)


def test_many_jobs_compile_once_and_each_cpu_for_itself(root, tmp_path):
    cache = {"NUMBA_CACHE_DIR": str(tmp_path)}
    jobs = [segmenting(root, **cache, NUMBA_CPU_NAME="generic") for _ in range(4)]
    outputs = [job.communicate()[0] for job in jobs]
    assert all(output.endswith("[1 0 1]\n") or output.endswith("[0 1 0]\n") for output in outputs)
    assert sum("data saved" in output for output in outputs) == 1
    another_cpu = segmenting(root, **cache, NUMBA_CPU_NAME="generic", NUMBA_CPU_FEATURES="-fma")
    assert "data saved" in another_cpu.communicate()[0]


def test_the_cache_is_never_in_the_install_and_falls_back(root, tmp_path):
    (tmp_path / "file").touch()
    blocked = str(tmp_path / "file/folder")
    job = segmenting(root, NUMBA_CACHE_DIR=blocked, XDG_CACHE_HOME=blocked, TMPDIR=str(tmp_path))
    job.communicate()
    assert job.returncode == 0
    assert list(tmp_path.glob("hmmseg-*/**/*.nbc"))
    assert not list((root / "workflow").rglob("*.nbc"))
