"""Iterative scaling of emissions toward a composition."""

from hmmseg.arrays import Array
from hmmseg.kernels.simd.compiler import kernel


@kernel
def scale_emissions(
    emissions: Array, shares: Array, wanted: Array, steps: int, sums: Array
) -> None:
    """Have the states, in their ``shares``, together emit as ``wanted``, as nearly as they can.

    ``emissions`` is (C, L, K), and each state's come to sum to 1 in each context; a zero stays.
    ``wanted`` is (C, L), and ``sums`` memory for K numbers.
    """
    contexts, symbols, states = emissions.shape
    for c in range(contexts):
        for step in range(steps + 1):
            for k in range(states):
                sums[k] = 0.0
            for symbol in range(symbols):
                for k in range(states):
                    sums[k] += emissions[c, symbol, k]
            for k in range(states):
                sums[k] = 1.0 / sums[k] if sums[k] > 0.0 else 0.0
            for symbol in range(symbols):
                emitted = 0.0
                for k in range(states):
                    emissions[c, symbol, k] *= sums[k]
                    emitted += shares[k] * emissions[c, symbol, k]
                factor = wanted[c, symbol] / emitted if emitted > 0.0 and step < steps else 1.0
                for k in range(states):
                    emissions[c, symbol, k] *= factor
