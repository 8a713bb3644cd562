"""Concentrations written as the paper writes them."""

import re

from hmmseg.errors import InputError

_NUMBER = r"\d+(?:\.\d*)?(?:e[+-]?\d+)?"
_CONCENTRATION = re.compile(rf"({_NUMBER})?(n|N1|M1)?(?:/({_NUMBER}))?(?:\+({_NUMBER}))?")


def concentration_value(text: str, variables: dict[str, float]) -> float:
    """The value of an entry of the grid, written as the paper does: 20n, n/2, N1+1, M1/4, 50."""
    match = _CONCENTRATION.fullmatch(text.replace(" ", ""))
    if match and (match[1] or match[2]):
        factor, variable, divisor, addend = match.groups()
        if float(factor or 1) > 0 and float(divisor or 1) > 0:
            product = float(factor or 1) * variables.get(variable, 1.0)
            return product / float(divisor or 1) + float(addend or 0)
    raise InputError(f"{text!r} is not a positive concentration such as 20n, n/2, N1+1, M1/4 or 50")
