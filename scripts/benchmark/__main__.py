"""Time hmmseg beside its peers (Linux), and print the tables."""

import argparse
import os
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import product
from pathlib import Path

import costs
import long_sequences
import page
import study
import summary
import threads
from contest import PEERS, compete
from gene_finders import GeneContests
from hmmseg.errors import InputError
from hmmseg.io.files import write_text
from hmmseg.io.tsv import format_rows, write_rows
from workloads import MODELS, ROOT, Workload

HEADLINE = Workload(MODELS[0], 300, 1000)
_MANY_STARTS = {100: 1000, 300: 1000, 15_000: 100}  # by length
Row = dict[str, object]
Tables = Iterator[tuple[str, str]]


@dataclass
class Benchmark:
    """A method for each part, which yields its tables by their names in the page."""

    folder: Path
    data: Path
    headline: bool
    trial: bool

    def seconds(self, usual: float) -> float:
        return usual / 10 if self.trial else usual

    def record(self, name: str, rows: Iterable[Row]) -> list[Row]:
        """Print each row as it is measured, then save them."""
        done: list[Row] = []
        for row in rows:
            heading = "" if done else f"\n{name}\n" + format_rows([list(row)])
            print(heading + format_rows([list(row.values())]), end="", flush=True)
            done.append(row)
        write_rows(self.folder / f"{name}.tsv", done)
        return done

    def table(self, name: str, rows: Iterable[Row]) -> tuple[str, str]:
        return name, page.table(self.record(name, rows))

    @contextmanager
    def gene_contests(self) -> Iterator[GeneContests]:
        with tempfile.TemporaryDirectory() as folder:
            contests = GeneContests(self.data, Path(folder), self.trial)
            contests.compile()
            yield contests

    def genes(self) -> Tables:
        with self.gene_contests() as contests:
            yield self.table("one_genome", contests.one_genome())
            yield self.table("many_genomes", contests.many())
            yield self.table("first_use", contests.first_use())

    def metagenome(self) -> Tables:
        with self.gene_contests() as contests:
            yield self.table("metagenome", contests.metagenomes())

    def genomes(self) -> Tables:
        yield self.table("genomes", long_sequences.measure(self.data, self.trial))

    def threads(self) -> Tables:
        lengths = [300] if self.headline else [300, 1500]
        yield self.table("threads", threads.gains(lengths, self.seconds(6)))

    def peers(self) -> Tables:
        models, lengths = (MODELS[:1], [300]) if self.headline else (MODELS, list(_MANY_STARTS))
        workloads = (
            Workload(model, n, _MANY_STARTS[n] if many else 1)
            for many, model, n in product([True, False], models, lengths)
        )
        contests = (
            row
            for work in workloads
            for method in PEERS
            if method != "viterbi" or work.starts == 1
            for row in compete(work, method, self.seconds(4 if work == HEADLINE else 0.3))
        )
        rows = self.record("speed", contests)
        summary.plot(self.folder / "speed.png", rows)
        yield "speed", summary.markdown(rows)
        limits = (
            costs.distance_from_limit(Workload(m, 300, 1000), self.seconds(1)) for m in models
        )
        yield self.table("limit", limits)

    def search(self) -> Tables:
        study, seconds = Workload(MODELS[0], 327, 6000), self.seconds(3)
        rows = (costs.search_cost(study, m, seconds) for m in (327 / 4, 327 / 8, 21))
        yield self.table("search", rows)

    def compiling(self) -> Tables:
        calls = [(e, m, HEADLINE) for m in ("em", "vb", "sem") for e in ("hmmseg", *PEERS[m])]
        if not self.headline:
            calls += [
                (e, "em", Workload(MODELS[0], 15_000, 1000)) for e in ("hmmseg", *PEERS["em"])
            ]
        yield self.table("first_call", (costs.first_call(*call) for call in calls))

    def workflow(self) -> Tables:
        yield self.table("workflow", [study.cost(self.data, self.trial)])


# Those that need two cores come first.
PARTS = ("workflow", "genes", "threads", "metagenome", "genomes", "peers", "search", "compiling")
USUAL_PARTS, TWO_CORES = ("genes", "threads", "peers"), PARTS[:4]


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser("scripts/benchmark", description=__doc__)
    add = parser.add_argument
    usual = f"any of {', '.join(PARTS)}; or all (default: {' '.join(USUAL_PARTS)})"
    add("parts", nargs="*", metavar="PART", help=usual)
    add("--headline", action="store_true", help="only six states and n = 300")
    add("--trial", action="store_true", help="small sizes, to see that it runs")
    add("--data", type=Path, default=ROOT / "data/raw", metavar="FOLDER", help="the source files")
    add("--output", type=Path, default=Path("results/benchmark"), metavar="FOLDER")
    add("--page", action="store_true", help="put the tables and the figure into docs/")
    chosen = parser.parse_args()
    if unknown := set(chosen.parts) - {*PARTS, "all"}:
        parser.error(f"there is no part {unknown.pop()!r}")
    if chosen.page and (chosen.trial or chosen.headline):
        parser.error("the page holds only figures at full size")
    chosen.parts = chosen.parts or [p for p in USUAL_PARTS if p != "genes" or not chosen.headline]
    return chosen


def main() -> None:
    chosen = parse()
    parts = [part for part in PARTS if {part, "all"} & set(chosen.parts)]
    if "genomes" in parts:
        long_sequences.sources(chosen.data)  # if they are missing, say so at once
    chosen.output.mkdir(parents=True, exist_ok=True)
    benchmark = Benchmark(
        chosen.output.resolve(), chosen.data.resolve(), chosen.headline, chosen.trial
    )
    for part in parts:
        if part not in TWO_CORES:  # before JAX starts its threads
            os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
        for name, table in getattr(benchmark, part)():
            print(f"\n{table}", flush=True)
            write_text(chosen.output / f"{name}.md", table)
            if chosen.page:
                page.update(name, table, chosen.output / f"{name}.png")


if __name__ == "__main__":
    try:
        main()
    except InputError as error:
        raise SystemExit(f"benchmark: {error}") from None
