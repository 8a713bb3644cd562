"""Killed jobs, killed runs, and the cache of compiled kernels."""

import contextlib
import os
import signal
import subprocess
import sys
import time

import psutil
import pytest

PATHS = "results/simulated/similar/paths.tsv"
SEGMENT = (
    "import hmmseg; print(hmmseg.viterbi([1, 1], [[1, 2], [3, 1]], [[1], [1]], [0, 0, 0]).path)"
)


def start(checkout):
    """A run that has finished three shards, and the process of a fourth."""
    command = checkout.command(PATHS, shard_size=1)
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    run = subprocess.Popen(command, cwd=checkout.folder, env=checkout.environment, **quiet)
    while run.poll() is None:
        if len(list(checkout.results.glob("similar/shards/*/*-of-4.tsv"))) >= 3:
            for job in psutil.Process(run.pid).children(recursive=True):
                with contextlib.suppress(psutil.Error):
                    if job.cmdline()[2:3] == ["segment_shard"]:
                        return run, job
        time.sleep(0.005)
    raise AssertionError("the run ended before it could be killed")


@pytest.mark.parametrize("victim", ["a job", "snakemake", "everything"])
def test_the_next_run_finishes_a_killed_one(checkout, finished, victim):
    run, job = start(checkout)
    whole = [psutil.Process(run.pid), *psutil.Process(run.pid).children(recursive=True)]
    for process in {"a job": [job], "snakemake": whole[:1], "everything": whole}[victim]:
        with contextlib.suppress(psutil.Error):
            process.kill()
    assert run.wait() != 0
    jobs = checkout.run(PATHS, shard_size=1)
    assert jobs.rules.keys() == {"segment_shard", "join_paths"}
    assert jobs.rules["segment_shard"] < 8
    assert (checkout.folder / PATHS).read_bytes() == (finished.folder / PATHS).read_bytes()


def test_a_live_run_keeps_its_lock(checkout):
    run, _ = start(checkout)
    run.send_signal(signal.SIGSTOP)
    rival = checkout.attempt(PATHS, shard_size=1)
    run.send_signal(signal.SIGCONT)
    assert "cannot be locked" in rival.stdout
    assert run.wait() == 0


def test_a_truncated_shard_is_refused(checkout):
    shard = checkout.results / "similar/shards/trained/1-of-1.tsv"
    *kept, lost = shard.read_text().splitlines(keepends=True)
    shard.write_text("".join(kept))
    name, method, *_ = lost.split("\t")
    done = checkout.attempt(PATHS)
    assert done.returncode != 0
    assert f"{name!r}, method {method}: it is missing from the shards" in done.stdout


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
