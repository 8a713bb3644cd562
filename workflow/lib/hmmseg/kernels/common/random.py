"""Random numbers on lanes. A draw depends on a key and a counter alone, never on a state."""

import math

import numpy as np

from hmmseg.kernels.common.special import BITS_OF_ONE, MANTISSA_BITS, log, polynomial
from hmmseg.kernels.simd.compiler import inline
from hmmseg.kernels.simd.lanes import Lanes, any_lane, reinterpret, spread, sqrt, where

_GOLDEN = np.uint64(0x9E3779B97F4A7C15)
_MIXERS = np.uint64(0xBF58476D1CE4E5B9), np.uint64(0x94D049BB133111EB)
_SINE = tuple((-1) ** (k // 2) / math.factorial(k) for k in range(19, 0, -2))


@inline
def random_word(key: Lanes, counter: int) -> Lanes:
    """Output number ``counter`` of the SplitMix64 stream ``key``; lanes or one uint64."""
    word = key + np.uint64(counter + 1) * _GOLDEN
    word = (word ^ (word >> np.uint64(30))) * _MIXERS[0]
    word = (word ^ (word >> np.uint64(27))) * _MIXERS[1]
    return word ^ (word >> np.uint64(31))


@inline
def uniform(key: Lanes, counter: int) -> Lanes:
    """A draw from [0, 1)."""
    return reinterpret((random_word(key, counter) >> (64 - MANTISSA_BITS)) | BITS_OF_ONE) - 1.0


@inline
def _log_uniform(key: Lanes, counter: int) -> Lanes:
    return log(1.0 - uniform(key, counter))


@inline
def _normal(key: Lanes, counter: int) -> Lanes:
    """Box and Muller's transform, on half a turn. Uses two counters."""
    angle = (uniform(key, counter) - 0.5) * math.pi
    return sqrt(-2.0 * _log_uniform(key, counter + 1)) * angle * polynomial(_SINE, angle * angle)


@inline
def log_gamma_variate(shape: Lanes, key: Lanes) -> Lanes:
    """ln of a Gamma(shape) draw, which for a tiny shape is itself too small for float64.

    Marsaglia and Tsang's (2000) rejection method gives Gamma(shape + 1); that times
    U^(1 / shape) is Gamma(shape).
    """
    centre = shape + 2.0 / 3.0
    width = 1.0 / sqrt(9.0 * centre)
    # Spare lanes hold leftovers, perhaps NaN, and must not keep the loop going.
    waiting, accepted, counter = where(shape > 0.0, 1.0, spread(0.0)), spread(1.0), 1
    while any_lane(waiting > 0.0):
        normal = _normal(key, counter)
        root = 1.0 + width * normal
        cube = root * root * root
        bound = 0.5 * normal * normal + centre * (1.0 - cube + log(cube))
        accepted = where(waiting > 0.0, cube, accepted)
        waiting = where(_log_uniform(key, counter + 2) > bound, waiting, 0.0)
        counter += 3
    return log(centre * accepted) + _log_uniform(key, 0) / shape
