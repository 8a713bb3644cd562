"""Killed jobs and killed runs."""

import contextlib
import signal
import subprocess
import time
from pathlib import Path

import psutil
import pytest

PATHS = "results/simulated/similar/paths.tsv"


def start(checkout):
    """A run that has finished three shards, and the suspended worker of a fourth."""
    command = checkout.command(PATHS, shard_size=1)
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    run = subprocess.Popen(
        command,
        cwd=checkout.folder,
        env=checkout.environment,
        # Tests that a shell started in the background would pass on an ignored SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        **quiet,
    )
    while run.poll() is None:
        if len(list(checkout.results.glob("similar/shards/*/*-of-4.tsv"))) >= 3:
            for worker in psutil.Process(run.pid).children():
                with contextlib.suppress(psutil.Error, OSError):
                    worker.suspend()
                    while worker.status() not in (psutil.STATUS_STOPPED, psutil.STATUS_ZOMBIE):
                        time.sleep(0.001)
                    log = Path(f"/proc/{worker.pid}/fd/1").readlink()
                    if "segment_shard" in log.parts and not log.with_suffix(".made.json").exists():
                        return run, worker
                    worker.resume()  # it is between two jobs
        time.sleep(0.001)
    raise AssertionError("the run ended before it could be killed")


@pytest.mark.slow
@pytest.mark.parametrize("victim", ["a job", "snakemake", "everything"])
def test_the_next_run_finishes_a_killed_one(checkout, finished, victim):
    run, job = start(checkout)
    whole = [psutil.Process(run.pid), *psutil.Process(run.pid).children(recursive=True)]
    for process in {"a job": [job], "snakemake": whole[:1], "everything": whole}[victim]:
        with contextlib.suppress(psutil.Error):
            process.kill()
    with contextlib.suppress(psutil.Error):
        job.resume()
    assert run.wait() != 0
    if victim != "a job":
        psutil.wait_procs(whole, timeout=30)
        checkout.run("--unlock")
    jobs = checkout.run(PATHS, shard_size=1)
    assert jobs.rules.keys() == {"segment_shard", "join_paths"}
    assert jobs.rules["segment_shard"] < 8
    assert (checkout.folder / PATHS).read_bytes() == (finished.folder / PATHS).read_bytes()


@pytest.mark.slow
def test_an_interrupted_run_ends_at_once(checkout):
    run, job = start(checkout)
    for process in run, job:
        process.send_signal(signal.SIGINT)
    job.resume()
    assert run.wait(timeout=120) != 0  # the scheduler's timers last ten minutes
    assert checkout.run(PATHS, shard_size=1).rules["join_paths"] == 1


@pytest.mark.slow
def test_a_live_run_keeps_its_lock(checkout):
    run, job = start(checkout)
    run.send_signal(signal.SIGSTOP)
    rival = checkout.attempt(PATHS, shard_size=1)
    run.send_signal(signal.SIGCONT)
    job.resume()
    assert "cannot be locked" in rival.stdout
    assert run.wait() == 0


def test_a_truncated_shard_is_made_anew(checkout, finished):
    shard = checkout.results / "similar/shards/trained/1-of-1.tsv"
    shard.write_text("".join(shard.read_text().splitlines(keepends=True)[:-1]))
    jobs = checkout.run(PATHS)
    assert "changed after they were made: results/simulated/similar/shards/trained" in jobs.log
    assert jobs.rules == {"segment_shard": 1, "join_paths": 1}
    assert (checkout.folder / PATHS).read_bytes() == (finished.folder / PATHS).read_bytes()
