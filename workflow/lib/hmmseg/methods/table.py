"""Each method, described once. Dispatch, help, the workflow's schema and costs come from here.

It imports neither NumPy nor numba: a method's function is loaded when it first runs.
"""

from typing import NamedTuple

from hmmseg.options import CLIMB_ITERATIONS, EM_ITERATIONS, GIBBS_CHAINS, GIBBS_SWEEPS, STARTS


class Algorithm(NamedTuple):
    """The two choices that tell the paper's four algorithms apart."""

    expected_counts: bool  # from forward-backward, rather than those of the Viterbi path
    use_mode: bool  # the posterior mode, rather than digamma weights


class Method(NamedTuple):
    """A row of ``METHODS``.

    Without ``starts``, the function takes the model, the encoded sequence and the threads, and
    returns an encoded path. With them it takes a ``Problem`` and its ``options``, and returns an
    ``Outcome``, or ``Marginals`` if the method gives ``probabilities``.
    """

    title: str  # in tables and figures
    summary: str  # in the command's help
    function: str
    passes: int  # the cost of a run on a long sequence, in Viterbi passes
    nanoseconds: int = 0  # on short ones, for a position and a start; for sampling, and a sweep
    options: tuple[str, ...] = ()  # attributes of ``Settings``
    starts: int = 0  # by default
    iterations: int = CLIMB_ITERATIONS  # by default
    algorithm: Algorithm | None = None
    probabilities: bool = False
    ranks_by_likelihood: bool = False  # its runs, rather than by ln p(s, x)

    @property
    def samples(self) -> bool:
        return self.probabilities and self.starts > 0


def _climb(title: str, summary: str, expected: bool, mode: bool) -> Method:
    summary += "; needs hyperparameters of 1 or more" * mode
    function, options = "hmmseg.methods.climb:climb_from_starts", ("method", "iterations")
    costs, algorithm = (80, 55) if expected else (20, 25), Algorithm(expected, mode)
    return Method(title, summary, function, *costs, options, STARTS, algorithm=algorithm)


METHODS = {
    "sem": _climb("sEM", "segmentation EM: adapts matrices and path by turns", False, False),
    "smm": _climb("sMM", "segmentation MM, or Viterbi training", expected=False, mode=True),
    "vb": _climb("VB", "variational Bayes: as sem, but averages over all paths", True, False),
    "bem": _climb("BEM", "Bayesian EM", expected=True, mode=True),
    "viterbi": Method(
        "Frequentist", "the frequentist path: Viterbi with the matrices of training",
        "hmmseg.methods.segment:frequentist_path", passes=2,
    ),
    "em": Method(
        "EM, no training", "fits the matrices to the sequence alone, with no prior; then Viterbi",
        "hmmseg.methods.em:em_from_starts", passes=1000, nanoseconds=200, starts=STARTS,
        options=("tolerance", "iterations"), iterations=EM_ITERATIONS, ranks_by_likelihood=True,
    ),
    "search": Method(
        "Search", "the best of sem, smm, vb and bem, then a wider search and local moves",
        "hmmseg.methods.search:search", passes=2500, nanoseconds=250, starts=STARTS,
        options=("iterations",),
    ),
    "posterior": Method(
        "Posterior path", "the admissible path with the most expected correct positions",
        "hmmseg.methods.gibbs.posterior:gibbs", passes=1600, nanoseconds=55, starts=GIBBS_CHAINS,
        options=("iterations",), iterations=GIBBS_SWEEPS, probabilities=True,
    ),
    "marginal": Method(
        "Marginal, fixed parameters",
        "each position's likeliest state, with the matrices of training",
        "hmmseg.methods.marginal:likeliest_states", passes=8, probabilities=True,
    ),
    "constant": Method(
        "Constant path", "a baseline that stays in the commonest training state throughout",
        "hmmseg.methods.constant:constant_path", passes=1,
    ),
}  # fmt: skip
SUMMARIES = {name: method.summary for name, method in METHODS.items()}
ALGORITHMS = {name: method.algorithm for name, method in METHODS.items() if method.algorithm}

_NANOSECONDS_FOR_A_STATE_OR_EDGE = 0.25
_PROCESS_BYTES, _SHORT_TRELLIS_BYTES = 300 * 2**20, 160 * 2**20


def usual_bytes(length: int, states: int, method: str, threads: int = 1) -> int:
    """About the peak memory for segmenting one sequence, with any transitions and starts."""
    trellises = threads * min(80 * length * states, _SHORT_TRELLIS_BYTES)
    probabilities = 8 * length * states * (5 + threads) * METHODS[method].samples
    return int(_PROCESS_BYTES + trellises + probabilities + length * (10 + threads * (6 + states)))


def usual_seconds(length: int, states: int, edges: int, method: str, starts: int = 1) -> float:
    """About the CPU time for one long sequence; ``edges`` counts the possible transitions."""
    passes = METHODS[method].passes * (starts if METHODS[method].starts else 1)
    return 1e-9 * _NANOSECONDS_FOR_A_STATE_OR_EDGE * (states + edges) * length * passes
