"""log, exp, digamma and rising factorials on lanes, to about 1e-15."""

import math

from hmmseg.kernels.simd.compiler import inline
from hmmseg.kernels.simd.lanes import Lanes, multiply_add, reinterpret, spread, where

LN2 = math.log(2.0)
_LN2_HIGH = 0.6931471803691238  # exact in 32 bits, so that its multiples are too
_LN2_LOW = 1.9082149292705877e-10
MANTISSA_BITS = 52
_MANTISSA = 2**MANTISSA_BITS - 1
_BIAS = 1023
BITS_OF_ONE = _BIAS << MANTISSA_BITS
_ROUNDER = 2.0**MANTISSA_BITS  # adding it leaves a small integer in the lowest bits
_ROUNDER_BITS = (_BIAS + MANTISSA_BITS) << MANTISSA_BITS

# Series coefficients, highest power first.
_ATANH = tuple(2.0 / k for k in range(21, 0, -2))
_EXP = tuple(1.0 / math.factorial(k) for k in range(13, -1, -1))
_BERNOULLI = {14: 7 / 6, 12: -691 / 2730, 10: 5 / 66, 8: -1 / 30, 6: 1 / 42, 4: -1 / 30, 2: 1 / 6}
_DIGAMMA = tuple(number / k for k, number in _BERNOULLI.items())
_STIRLING = tuple(number / (k * (k - 1)) for k, number in _BERNOULLI.items())
_SHIFT = 10  # from here on the asymptotic series are exact in float64


@inline
def polynomial(coefficients: tuple[float, ...], x: Lanes) -> Lanes:
    value = spread(coefficients[0])
    for coefficient in coefficients[1:]:
        value = multiply_add(value, x, coefficient)
    return value


@inline
def as_real(words: Lanes) -> Lanes:
    """For whole numbers below 2^52."""
    return reinterpret(words | _ROUNDER_BITS) - _ROUNDER


@inline
def binary_exponent(x: Lanes) -> Lanes:
    """floor(log2(x)) for positive x."""
    return reinterpret((reinterpret(x) >> MANTISSA_BITS) | _ROUNDER_BITS) - (_ROUNDER + _BIAS)


@inline
def power_of_two(exponent: Lanes) -> Lanes:
    return reinterpret(reinterpret(exponent + (_ROUNDER + _BIAS)) << MANTISSA_BITS)


@inline
def log(x: Lanes) -> Lanes:
    """ln x for finite x; -inf below the smallest normal number."""
    exponent = binary_exponent(x)
    mantissa = reinterpret((reinterpret(x) & _MANTISSA) | BITS_OF_ONE)
    large = mantissa > math.sqrt(2.0)
    mantissa = where(large, mantissa * 0.5, mantissa)
    exponent = where(large, exponent + 1.0, exponent)
    ratio = (mantissa - 1.0) / (mantissa + 1.0)
    value = multiply_add(exponent, LN2, ratio * polynomial(_ATANH, ratio * ratio))
    return where(x < 2.0**-1022, -math.inf, value)


@inline
def exp(x: Lanes) -> Lanes:
    """exp(x) for x below 709; 0 below -708."""
    exponent = multiply_add(x, 1.0 / LN2, 1.5 * _ROUNDER) - 1.5 * _ROUNDER
    rest = x - exponent * _LN2_HIGH - exponent * _LN2_LOW
    return where(x < -708.0, 0.0, polynomial(_EXP, rest) * power_of_two(exponent))


@inline
def digamma(x: Lanes) -> Lanes:
    """ψ(x) for positive x, by ψ(x) = ψ(x + 10) - Σ 1 / (x + k) and the asymptotic series."""
    small = x < _SHIFT
    # The terms k and 9 - k add up to (2x + 9) / (x (x + 9) + k (9 - k)).
    product = where(small, x * (x + (_SHIFT - 1)), 1.0)
    numerator, denominator = spread(1.0), product
    for k in range(1, _SHIFT // 2):
        factor = product + k * (_SHIFT - 1 - k)
        numerator = multiply_add(numerator, factor, denominator)
        denominator *= factor
    shifted = where(small, x + _SHIFT, x)
    reciprocal = 1.0 / (shifted * denominator)  # one division serves both
    inverse = reciprocal * denominator
    square = inverse * inverse
    value = log(shifted) - multiply_add(square, polynomial(_DIGAMMA, square), 0.5 * inverse)
    terms = multiply_add(x, 2.0, _SHIFT - 1.0) * numerator * (reciprocal * shifted)
    return where(small, value - terms, value)


@inline
def _stirling_remainder(x: Lanes) -> Lanes:
    inverse = 1.0 / x
    return inverse * polynomial(_STIRLING, inverse * inverse)


@inline
def log_rising(base: float, count: Lanes) -> Lanes:
    """ln Γ(base + count) - ln Γ(base), without the cancellation of a large base."""
    ratio = spread(1.0)
    if base < _SHIFT:
        numerator, denominator = 1.0, spread(1.0)
        for k in range(_SHIFT):
            numerator *= base + k
            denominator *= count + base + k
        ratio = numerator / denominator
        base += _SHIFT
    end, step = count + base, count / base
    grown = step + 1.0
    log_growth = log(grown) + (step - (grown - 1.0)) / grown  # log1p(step)
    value = (end - 0.5) * log_growth + count * (math.log(base) - 1.0) + log(ratio)
    value += _stirling_remainder(end) - _stirling_remainder(spread(base))
    return where(count > 0.0, value, 0.0)
