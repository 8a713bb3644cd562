"""What readers call the methods, splits, cases and numbers."""

import math

METHOD_NAMES = {
    "viterbi": "Frequentist",
    "sem": "sEM",
    "smm": "sMM",
    "vb": "VB",
    "bem": "BEM",
    "em": "EM, no training",
    "search": "Search",
    "start": "Best start",
    "sem-likelihood": "sEM, likelihood prior",
    "vb-likelihood": "VB, likelihood prior",
    "posterior": "Posterior path",
    "posterior-likelihood": "Posterior path, likelihood prior",
    "classes": "Likeliest class",
    "classes-likelihood": "Likeliest class, likelihood prior",
    "marginal": "Marginal, fixed parameters",
    "classes-marginal": "Likeliest class, fixed parameters",
    "constant": "Baseline: one state throughout",
}
PAPER_ALGORITHMS = ("sem", "smm", "vb", "bem")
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
