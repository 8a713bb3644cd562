"""What is measured besides the contests: the CPU's limit, the search, compiling, memory.

Run as a script, it measures one engine's first call and peak memory in a process of its own.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from numba import njit

from contest import best_times, ours, peer_jobs
from hmmseg.kernels.simd.lanes import WIDTH, lane_of, multiply_add, spread
from hmmseg.methods.climb import climb_from_starts
from hmmseg.methods.problem import Problem
from hmmseg.methods.search import search
from hmmseg.methods.starts import GivenStarts
from hmmseg.methods.table import ALGORITHMS
from hmmseg.options import CLIMB_ITERATIONS
from hmmseg.study.paper.grid import Matrices, prior_around
from workloads import Workload

_ROUNDS = 1_000_000


def multiply_adds(chains: int) -> Callable[[float], float]:
    """Six or eight independent chains: eight keep any units busy, six fit AVX2's registers."""

    def run(x: float) -> float:
        a, b, c, d = spread(x), spread(2 * x), spread(3 * x), spread(4 * x)
        e, f, g, h = spread(5 * x), spread(6 * x), spread(7 * x), spread(8 * x)
        for _ in range(_ROUNDS):
            a, b, c = multiply_add(a, x, x), multiply_add(b, x, x), multiply_add(c, x, x)
            d, e, f = multiply_add(d, x, x), multiply_add(e, x, x), multiply_add(f, x, x)
            if chains == 8:
                g, h = multiply_add(g, x, x), multiply_add(h, x, x)
        total = a + b + c + d + e + f + g + h
        value = 0.0
        for lane in range(WIDTH):  # or the compiler would drop the other lanes
            value += lane_of(total * spread(x), lane)
        return value

    compiled: Callable[[float], float] = njit("float64(float64)", nogil=True)(run)
    return compiled


def distance_from_limit(work: Workload, seconds: float) -> dict[str, object]:
    """An EM iteration needs 3 multiply-adds for each transition and 3 for each state."""
    run = ours(work, "em")
    runs = run().runs
    assert runs is not None
    own, six, eight = best_times([run, *(partial(multiply_adds(n), 0.5) for n in (6, 8))], seconds)
    operations = 3 * int(np.count_nonzero(work.model.alpha)) + 3 * len(work.model.states)
    limit = 1e9 * operations * min(six / 6, eight / 8) / (_ROUNDS * WIDTH)
    own *= 1e9 / work.length / runs.iterations[: work.starts].sum()
    times = {"limit_ns": limit, "hmmseg_ns": own, "ratio": own / limit}
    return {"model": work.name, "operations": operations} | {
        k: round(v, 2) for k, v in times.items()
    }


def search_cost(work: Workload, emission: float, seconds: float) -> dict[str, object]:
    """Under flat priors with N = 20n, as in case 2b. The search's time includes the four's."""
    flat = Matrices(work.model.transitions, work.model.emissions).flat()
    model = prior_around(flat, work.model, 20 * work.length, emission)
    problem = Problem(model, work.symbols, GivenStarts(work.paths))

    def four() -> float:
        outcomes = (climb_from_starts(problem, name, CLIMB_ITERATIONS) for name in ALGORITHMS)
        return max(float(outcome.runs.objective.max()) for outcome in outcomes)

    def beyond() -> float:
        return float(search(problem, CLIMB_ITERATIONS).runs.objective.max())

    gain = beyond() - four()
    four_seconds, search_seconds = best_times([four, beyond], seconds)
    figures = {"gain_nats": gain, "four_seconds": four_seconds, "search_seconds": search_seconds}
    figures["ratio"] = search_seconds / four_seconds
    return {"M": emission} | {name: round(value, 2) for name, value in figures.items()}


def first_call(engine: str, method: str, work: Workload) -> dict[str, object]:
    """The first process starts with no compiled code on disk, and the second with the first's."""
    command = [
        sys.executable,
        __file__,
        engine,
        method,
        work.name,
        str(work.length),
        str(work.starts),
    ]
    with tempfile.TemporaryDirectory() as cache:
        environment = os.environ | {"NUMBA_CACHE_DIR": cache}
        (cold, _), (warm, peak) = (
            subprocess.check_output(command, env=environment).split() for _ in "12"
        )
    return {"engine": engine, "method": method, "length": work.length} | {
        "first_seconds": float(cold),
        "later_seconds": float(warm),
        "peak_mb": int(peak),
    }


def _measure(engine: str, method: str, work: Workload) -> None:
    if engine == "hmmseg":
        cap = work.max_iterations(method)

        def run() -> object:
            return work.model.segment(work.sequence, method, work.starts, max_iterations=cap)

    else:
        jobs = peer_jobs(work, method, engine, np.full(work.starts, 5))
        run = min(jobs, key=lambda job: abs(job.starts - 50)).run
    moments = [time.process_time()]
    for _ in range(2):
        run()
        moments.append(time.process_time())
    first, second = np.diff(moments)
    # Unlike getrusage, this does not count the parent's memory before the exec.
    peak = int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) * 1024 // 10**6
    print(f"{max(first - second, 0):.1f} {peak}")


if __name__ == "__main__":
    _measure(sys.argv[1], sys.argv[2], Workload(sys.argv[3], *map(int, sys.argv[4:])))
