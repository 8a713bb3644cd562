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
