"""Sizes beyond which input is refused at once, rather than left to exhaust the machine."""

MAX_STATES = 64
MAX_SYMBOLS = 255
MAX_LENGTH = 250_000_000
# Back-pointers and checkpoints take up to 1.2 bytes for each position and state.
MAX_LENGTH_TIMES_STATES = 5_000_000_000
# Probabilities take 8 bytes for each position and state, and the posterior holds several sets.
MAX_PROBABILITIES = 64_000_000
MAX_STARTS = 10_000_000
MAX_ITERATIONS = 1_000_000_000
MAX_THREADS = 1024
MAX_SEED = 2**64 - 1
MAX_FILE_BYTES = 512 * 2**20
# Between these, digamma, row totals and sums over a whole sequence stay finite.
MIN_HYPERPARAMETER = 1e-100
MAX_HYPERPARAMETER = 1e100

# Passes over the sequence that a run usually takes, in units of one Viterbi pass.
_PASSES = {"viterbi": 2, "marginal": 8, "sem": 20, "smm": 20, "vb": 80, "bem": 80, "em": 1000}
_PASSES |= {"search": 2500, "posterior": 1600}
_NANOSECONDS_FOR_A_STATE_OR_EDGE = 0.25
_PROCESS_BYTES, _SHORT_TRELLIS_BYTES = 300 * 2**20, 160 * 2**20


def usual_bytes(length: int, states: int, method: str, threads: int = 1) -> int:
    """About the peak memory for segmenting one sequence, with any transitions and starts."""
    trellises = threads * min(80 * length * states, _SHORT_TRELLIS_BYTES)
    probabilities = 8 * length * states * (5 + threads) if method == "posterior" else 0
    return int(_PROCESS_BYTES + trellises + probabilities + length * (10 + threads * (6 + states)))


def usual_seconds(length: int, states: int, edges: int, method: str, starts: int = 1) -> float:
    """About the CPU time for one long sequence; ``edges`` counts the possible transitions."""
    passes = _PASSES[method] * (1 if method in ("viterbi", "marginal") else starts)
    return 1e-9 * _NANOSECONDS_FOR_A_STATE_OR_EDGE * (states + edges) * length * passes
