"""One sequence with its starts, cut into batches that fit in memory and spread over threads."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from hmmseg.arrays import Array
from hmmseg.kernels.long.engine import is_long
from hmmseg.kernels.short.engine import Engine, Tallies
from hmmseg.kernels.simd.lanes import WIDTH
from hmmseg.kernels.simd.threads import in_threads
from hmmseg.methods.results import Outcome, Runs, Shortlist, best_run, combine
from hmmseg.methods.starts import Starts
from hmmseg.model.hmm import DirichletHMM
from hmmseg.model.joint import SPECIALISE_FROM, engine_for, prior_table

_BATCH_BYTES = 2**22


@dataclass(frozen=True)
class Problem:
    model: DirichletHMM
    symbols: Array
    starts: Starts
    seed: int = 0
    threads: int = 1
    specialise: bool = False  # even if this problem alone would not repay the compiling
    shortlist: Shortlist = field(default_factory=Shortlist, compare=False)

    @cached_property
    def prior(self) -> Array:
        return prior_table(self.model)

    @property
    def is_long(self) -> bool:
        return is_long(len(self.symbols), len(self.model.states), self.starts.size)

    @property
    def threads_in_a_pass(self) -> int:
        """Threads share the starts, unless these are few and the sequence is long."""
        return self.threads if self.is_long and self.starts.size < WIDTH * self.threads else 1

    def engine(self, passes: int = 1) -> Engine:
        """A new engine, for a method that expects to use each start this many times."""
        work = len(self.symbols) * self.starts.size * passes
        specialise = self.specialise or work >= SPECIALISE_FROM
        threads = self.threads_in_a_pass
        return engine_for(self.model, self.symbols, specialise, self.starts.size, threads)

    def outcome(self, runs: Runs, path_of: Callable[[int], Array]) -> Outcome:
        """Runs with the path of the best. Other paths are found only if they are to be kept."""
        self.shortlist.offer(runs, path_of)
        return Outcome(runs, path_of(best_run(runs.objective)))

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

        threads = self.threads // self.threads_in_a_pass
        size = min(max(1, _BATCH_BYTES // self.prior.nbytes), -(-self.starts.size // threads))
        return combine(in_threads(run, self.batches(size), threads))

    def batches(self, size: int) -> list[slice]:
        """Slices of the starts, of about ``size`` and in whole groups of lanes."""
        size += -size % WIDTH
        return [slice(first, first + size) for first in range(0, self.starts.size, size)]
