"""Time hmmseg beside its peers (Linux): envs/run --benchmark python scripts/benchmark."""

import argparse
import os
from collections.abc import Iterable
from itertools import product
from pathlib import Path

import costs
import summary
from contest import PEERS, compete
from hmmseg.files import write_text
from hmmseg.tsv import format_rows, write_rows
from workloads import MODELS, Workload


def record(path: Path, rows: Iterable[dict[str, object]]) -> list[dict[str, object]]:
    """Print each row as it is measured, then save them."""
    done: list[dict[str, object]] = []
    for row in rows:
        heading = "" if done else f"\n{path}\n" + format_rows([list(row)])
        print(heading + format_rows([list(row.values())]), end="", flush=True)
        done.append(row)
    write_rows(path, done)
    return done


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--headline", action="store_true", help="only six states and n = 300")
    parser.add_argument("--output", type=Path, default=Path("results/benchmark"), metavar="FOLDER")
    chosen = parser.parse_args()
    folder, headline = chosen.output, Workload(MODELS[0], 300, 1000)
    folder.mkdir(parents=True, exist_ok=True)
    models, lengths = (MODELS[:1], [300]) if chosen.headline else (MODELS, [100, 300, 1500, 15_000])

    threaded = product(["em", "vb", "sem"], [headline, Workload(MODELS[0], 1500, 1000)])
    record(folder / "threads.tsv", (costs.thread_gain(w, method, 15) for method, w in threaded))
    os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])  # before JAX starts its threads

    workloads = (Workload(m, n, starts) for starts, m, n in product([1000, 1], models, lengths))
    contests = (
        row
        for work in workloads
        for method in PEERS
        if method != "viterbi" or work.starts == 1
        for row in compete(work, method, seconds=15 if work == headline else 2)
    )
    rows = record(folder / "speed.tsv", contests)
    write_text(folder / "speed.md", summary.markdown(rows))
    summary.plot(folder / "speed.png", rows)

    limits = (costs.distance_from_limit(Workload(name, 300, 1000), 3) for name in models)
    record(folder / "limit.tsv", limits)
    study = Workload(MODELS[0], 327, 6000)
    record(folder / "search.tsv", (costs.search_cost(study, m, 10) for m in (327 / 4, 327 / 8, 21)))
    sizes = [headline] if chosen.headline else [headline, Workload(MODELS[0], 15_000, 1000)]
    calls = [(e, "em", w) for w in sizes for e in ("hmmseg", *PEERS["em"])]
    calls += [(e, m, headline) for m in ("vb", "sem") for e in ("hmmseg", *PEERS[m])]
    record(folder / "first_call.tsv", (costs.first_call(*call) for call in calls))


if __name__ == "__main__":
    main()
