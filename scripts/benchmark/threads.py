"""What a second thread gains on one sequence."""

import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import product

from contest import best_times, ours
from costs import multiply_adds
from hmmseg.options import GIBBS_CHAINS
from workloads import MODELS, Workload

_METHODS = ("sem", "smm", "vb", "bem", "em", "search", "posterior")


def gains(lengths: Sequence[int], seconds: float) -> Iterator[dict[str, object]]:
    """Beside what two threads gain on this machine when they share nothing."""
    spin = multiply_adds(6)
    with ThreadPoolExecutor(2) as pool:
        bare = [lambda: list(map(spin, [0.5] * 8)), lambda: list(pool.map(spin, [0.5] * 8))]
        for length, method in product(lengths, _METHODS):
            work = Workload(MODELS[0], length, GIBBS_CHAINS if method == "posterior" else 1000)
            one, two = ours(work, method, 1), ours(work, method, 2)
            same = one().path == two().path
            times = best_times([one, two, *bare], seconds, time.perf_counter)
            yield {
                "method": method,
                "length": length,
                "gain": round(times[0] / times[1], 2),
                "bare_loop": round(times[2] / times[3], 2),
                "same_path": "yes" if same else "no",
            }
