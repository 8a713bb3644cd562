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
}
PAPER_ALGORITHMS = tuple(ALGORITHMS)
_COLUMN_NAMES = {"em": "EM", "constant": "Constant"}
# What every other method is measured against, and what a sentence calls it.
BASELINES = {"viterbi": "the frequentist path", "constant": "the constant path"}
BAYESIAN = ("sem", "vb")  # those of the comparison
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


def method_name(method: str) -> str:
    """A user's method goes by the name that the config gives it."""
    return METHOD_NAMES.get(method, method)


def column_name(method: str) -> str:
    return _COLUMN_NAMES.get(method) or method_name(method)


def split_name(split: str) -> str:
    return SPLIT_NAMES.get(split, split)


def split_title(split: str) -> str:
    return SPLIT_NAMES[split].capitalize() if split in SPLIT_NAMES else split


def short_number(value: float) -> str:
    """1e6, 0.005 or inf."""
    return f"{value:g}".replace("e+0", "e").replace("e+", "e")


def fixed(value: float, digits: int = 2) -> str:
    """With a real minus sign, which no spreadsheet takes for the start of a formula."""
    return "na" if math.isnan(value) else f"{value:z.{digits}f}".replace("-", "−")
