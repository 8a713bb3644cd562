"""One method on one workload: check that the engines agree, then time them in turn."""

import time
from collections.abc import Callable, Iterator, Sequence
from importlib import import_module

import numpy as np

from hmmseg.arrays import Array
from hmmseg.methods.results import Segmentation
from workloads import Job, Workload

PEERS = {
    "em": ("hmmlearn", "dynamax"),
    "vb": ("hmmlearn",),
    "sem": ("scalar",),
    "smm": ("scalar",),
    "bem": ("scalar",),
    "viterbi": ("hmmlearn", "dynamax"),
}
# A peer that takes one start after another is timed on as many as make this many positions.
_POSITIONS = {"hmmlearn": 15_000, "scalar": 300_000}
_BATCHES, _LARGEST_BATCH_CELLS = (10, 50, 250), 5e6
# Where Viterbi paths tie, rounding may send a run another way in another engine; and dynamax
# raises probabilities to 1e-15, which changes a few EM runs.
_LEAST_AGREEMENT = 0.9


def ours(work: Workload, method: str, threads: int = 1) -> Callable[[], Segmentation]:
    """Through the public ``segment``, with the starts as text."""
    starts = None if method == "viterbi" else [work.model.decode_path(p) for p in work.paths]
    cap = work.max_iterations(method)
    return lambda: work.model.segment(
        work.sequence, method, starts, max_iterations=cap, tolerance=0, threads=threads
    )


def peer_jobs(work: Workload, method: str, peer: str, iterations: Array) -> list[Job]:
    """For dynamax, one for each size of batch."""
    engine = import_module(peer if peer == "scalar" else f"with_{peer}")
    if method == "viterbi":
        return [engine.viterbi(work)]
    if peer == "dynamax":
        most = max(2, int(_LARGEST_BATCH_CELLS / work.length / len(work.model.states)))
        return [engine.em(work, size) for size in {min(b, work.starts, most) for b in _BATCHES}]
    starts = min(work.starts, max(3, _POSITIONS[peer] // work.length))
    if peer == "scalar":
        return [engine.climb(work, method, starts)]
    return [engine.em(work, starts) if method == "em" else engine.vb(work, iterations[:starts])]


def best_times(
    runs: Sequence[Callable[[], object]],
    seconds: float,
    clock: Callable[[], float] = time.process_time,
) -> list[float]:
    """The shortest time of each. They take turns, so that a busy spell slows all alike."""
    best, deadline = [np.inf] * len(runs), clock() + seconds
    while best[0] == np.inf or clock() < deadline:
        for index, run in enumerate(runs):
            turn_ends = clock() + seconds / 10 / len(runs)
            while True:
                began = clock()
                run()
                ended = clock()
                best[index] = min(best[index], ended - began)
                if ended > turn_ends:
                    break
    return best


def compete(work: Workload, method: str, seconds: float) -> Iterator[dict[str, object]]:
    """A row for each peer. Times are in ns for one position in one iteration of one run."""
    own = ours(work, method)
    best = own()
    if best.runs is None:
        iterations = np.ones(1)
        objectives = work.weight_of(work.model.encode_path(best.path, work.length))
    else:
        objectives, iterations = best.runs[:2]
    jobs = [(p, job) for p in PEERS[method] for job in peer_jobs(work, method, p, iterations)]
    agreement = {peer: _check(work, method, peer, job, objectives) for peer, job in jobs}

    own_seconds, *peer_seconds = best_times([own, *(job.run for _, job in jobs)], seconds)
    # hmmseg's extra EM run, from the point estimates, is timed but not counted.
    own_ns = 1e9 * own_seconds / work.length / iterations[: work.starts].sum()
    for peer in PEERS[method]:
        peer_ns, starts = min(
            (
                1e9 * taken / work.length / _peer_iterations(work, method, job, iterations),
                job.starts,
            )
            for (name, job), taken in zip(jobs, peer_seconds, strict=True)
            if name == peer
        )
        yield {
            "method": method,
            "model": work.name,
            "length": work.length,
            "starts": work.starts,
            "peer": peer,
            "hmmseg_ns": round(own_ns, 2),
            "peer_ns": round(peer_ns, 2),
            "ratio": round(peer_ns / own_ns, 2),
            "mean_iterations": round(iterations[: work.starts].mean(), 1),
            "peer_starts": starts,
            "agreement": round(agreement[peer], 3),
        }


def _peer_iterations(work: Workload, method: str, job: Job, iterations: Array) -> float:
    if method == "em":
        return job.starts * work.max_iterations(method)
    return float(iterations[: job.starts].sum())


def _check(work: Workload, method: str, peer: str, job: Job, objectives: Array) -> float:
    job.run()
    share = float(np.isclose(job.objectives(), objectives[: job.starts], rtol=1e-7).mean())
    if share < (1 if (method, peer) == ("em", "hmmlearn") else _LEAST_AGREEMENT):
        raise SystemExit(f"{method} on {work}: only {share:.0%} of {peer}'s runs agree with ours")
    return share
