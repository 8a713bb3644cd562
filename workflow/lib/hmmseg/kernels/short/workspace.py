"""What the kernels for one sequence work with, made when it is first needed.

It grows with the length of the sequence, and not with the number of runs.
"""

from functools import cached_property

import numpy as np

from hmmseg.arrays import Array
from hmmseg.kernels.common import dirichlet
from hmmseg.kernels.common.graph import Graph, graph_of
from hmmseg.kernels.common.layout import unpack
from hmmseg.kernels.short import solo, viterbi
from hmmseg.kernels.short.forward_backward import RESCALE_EVERY
from hmmseg.kernels.simd.lanes import WIDTH, aligned

_CALL_WORK = 2 * 10**7  # steps on the lanes in one compiled call: Ctrl-C acts only between calls

# glibc keeps freed memory only up to twice the largest block that it has seen freed. Without this
# one, each sequence gets the pages for its tables anew, which takes a tenth of EM's time.
np.empty(2**23, np.uint8)


class Workspace:
    def __init__(self, prior: Array, length: int, specialise: bool) -> None:
        self._prior, self._length, self._specialise = prior, length, specialise
        self._states = prior.shape[1]
        steps = length * (self._states + 2) ** 2 + 50 * prior.size
        self.passes_in_a_call = max(1, _CALL_WORK // steps)

    def calls(self, runs: int) -> list[slice]:
        """The runs in whole groups of lanes, as many at a time as one compiled call may take."""
        size = WIDTH * self.passes_in_a_call
        return [slice(first, first + size) for first in range(0, runs, size)]

    @cached_property
    def graph(self) -> Graph:
        return graph_of(unpack(self._prior).transitions > 0, self._specialise)

    @cached_property
    def alone(self) -> Array:
        return solo.workspace(self._prior, self._length)

    @cached_property
    def digammas(self) -> Array:
        digammas = aligned(self._prior.size * dirichlet.TABULATED // WIDTH)
        dirichlet.tabulate_digamma(self._prior, digammas)
        return digammas

    @cached_property
    def weights(self) -> Array:
        return aligned(self._prior.size)

    @cached_property
    def counts(self) -> Array:
        return aligned(self._prior.size)

    @cached_property
    def trellis(self) -> Array:
        return aligned(self._length * self._states, zeroed=False)

    @cached_property
    def scales(self) -> Array:
        return aligned(self._length // RESCALE_EVERY + 1)

    @cached_property
    def origins(self) -> Array:
        return aligned(self._length * viterbi.words_for(self._states))

    @cached_property
    def paths(self) -> Array:
        return np.zeros((self._length, WIDTH), np.uint8)
