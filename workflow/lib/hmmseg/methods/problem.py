"""One sequence with its starts, cut into batches that fit in memory and spread over threads."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np

from hmmseg.arrays import Array
from hmmseg.kernels.engine import Engine, Tallies
from hmmseg.kernels.lanes import WIDTH
from hmmseg.methods.results import Outcome, combine
from hmmseg.methods.starts import Starts
from hmmseg.model.hmm import DirichletHMM
from hmmseg.model.joint import prior_table

Item = TypeVar("Item")
Result = TypeVar("Result")

# Positions times runs from which kernels are compiled for the model's own transitions.
# Either way the results are the same.
SPECIALISE_FROM = 20_000
_BATCH_BYTES = 2**22


@dataclass(frozen=True)
class Problem:
    model: DirichletHMM
    symbols: Array
    starts: Starts
    seed: int = 0
    threads: int = 1

    @cached_property
    def prior(self) -> Array:
        return prior_table(self.model)

    def engine(self, passes: int = 1) -> Engine:
        """A new engine, for a method that expects to use each start this many times."""
        work = len(self.symbols) * self.starts.size * passes
        return Engine(self.prior, self.symbols, work >= SPECIALISE_FROM, self.model.contexts)

    def run_starts(
        self, method: Callable[[Engine, Tallies], Outcome], extra: Array | None = None
    ) -> Outcome:
        """Apply a method to all starts, and after them to a table of ``extra`` counts."""

        def run(batch: slice) -> Outcome:
            engine = self.engine()
            counts, fingerprints = self.starts.tally(engine, batch)
            if extra is not None and batch.stop >= self.starts.size:
                counts = np.concatenate([counts, extra[None]])
                fingerprints = np.append(fingerprints, np.uint64(0))
            return method(engine, Tallies(counts, fingerprints))

        size = min(max(1, _BATCH_BYTES // self.prior.nbytes), -(-self.starts.size // self.threads))
        return combine(in_threads(run, self.batches(size), self.threads))

    def batches(self, size: int) -> list[slice]:
        """Slices of the starts, of about ``size`` and in whole groups of lanes."""
        size += -size % WIDTH
        return [slice(first, first + size) for first in range(0, self.starts.size, size)]


def in_threads(
    function: Callable[[Item], Result], items: Iterable[Item], threads: int
) -> Iterator[Result]:
    """``map`` in order; kernels release the GIL, so threads do run side by side."""
    if threads == 1:
        yield from map(function, items)
        return
    pool = ThreadPoolExecutor(threads)
    try:
        yield from pool.map(function, items)
    finally:
        pool.shutdown(cancel_futures=True)
