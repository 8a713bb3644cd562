"""Sizes beyond which input is refused at once, rather than left to exhaust the machine."""

MAX_STATES = 64
MAX_SYMBOLS = 255
MAX_LENGTH = 10_000_000
# The forward trellis takes 64 bytes for each position and state: 4 GB at this bound.
MAX_LENGTH_TIMES_STATES = 64_000_000
MAX_STARTS = 10_000_000
MAX_ITERATIONS = 1_000_000_000
MAX_THREADS = 1024
MAX_SEED = 2**64 - 1
MAX_FILE_BYTES = 512 * 2**20
# Between these, digamma, row totals and sums over a whole sequence stay finite.
MIN_HYPERPARAMETER = 1e-100
MAX_HYPERPARAMETER = 1e100
