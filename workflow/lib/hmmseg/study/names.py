"""What readers call the methods, splits, cases and numbers."""

import math

from hmmseg.methods.table import ALGORITHMS, METHODS

METHOD_NAMES = {name: method.title for name, method in METHODS.items()} | {
    "start": "Best start",
    "sem-likelihood": "sEM, likelihood prior",
    "vb-likelihood": "VB, likelihood prior",
    "posterior-likelihood": "Posterior path, likelihood prior",
    "classes": "Likeliest class",
    "classes-likelihood": "Likeliest class, likelihood prior",
    "classes-marginal": "Likeliest class, fixed parameters",
    "constant": "Baseline: one state throughout",
}
PAPER_ALGORITHMS = tuple(ALGORITHMS)
TRUE_PARAMETERS = "the true parameters"
PRIOR_NAMES = {
    "fixed": "Fixed parameters",
    "moments": "Moment prior (the paper's)",
    "likelihood": "Likelihood prior",
}
SPLIT_NAMES = {
    "similar": "similar lengths",
    "arbitrary": "arbitrary lengths",
    "longest": "longest chains",
}
CASE_NAMES = {
    "1a": "matrices estimated from the chain itself",
    "1b": "flat matrices with the chain's own zeros",
    "2a": "matrices estimated from the training set",
    "2b": "flat matrices with the training set's zeros",
}


def short_number(value: float) -> str:
    """1e6, 0.005 or inf."""
    return f"{value:g}".replace("e+0", "e").replace("e+", "e")


def fixed(value: float, digits: int = 2) -> str:
    """With a real minus sign, which no spreadsheet takes for the start of a formula."""
    return "na" if math.isnan(value) else f"{value:z.{digits}f}".replace("-", "−")
