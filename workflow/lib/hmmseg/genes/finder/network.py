"""The weights that turn a candidate's features, and a gap, into a score."""

from dataclasses import dataclass

import numpy as np

from hmmseg.arrays import Array
from hmmseg.genes.kernels.network import BLOCK, apply_network
from hmmseg.kernels.simd.late_lanes import WIDTH, aligned


@dataclass(frozen=True)
class Network:
    """The weights of one pass.

    Attributes:
        limits: The least and greatest value of each feature in training; others are clipped.
        layers: A column for each hidden unit: the features' weights, a bias, and its own weight.
        gaps: The score of each kind of gap, then the weight of the unit's own log ratio for it.
    """

    limits: Array
    layers: Array
    gaps: Array

    def _blocks(self) -> Array:
        blocks = aligned(self.layers.size // WIDTH)
        by_block = self.layers.reshape(len(self.layers), -1, BLOCK).swapaxes(0, 1)
        blocks[:] = by_block.reshape(-1, WIDTH)
        return blocks

    def scores(self, features: Array) -> Array:
        """The score for each column of ``features``."""
        scores = np.empty(features.shape[1])
        apply_network(features, self.limits, self._blocks(), np.empty(len(features)), scores)
        return scores

    def gap_scores(self, ratios: Array) -> Array:
        """The score of each kind of gap in each unit."""
        return np.asarray(self.gaps[:-1] + self.gaps[-1] * ratios, np.float64)
