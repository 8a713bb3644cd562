"""The Dirichlet hidden Markov model: its symbols, counts, priors and file."""
