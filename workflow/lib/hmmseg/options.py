"""The names and defaults that the library, the command line and the workflow share."""

METHODS = {
    "sem": "segmentation EM: climbs ln p(s, x) from each start",
    "smm": "segmentation MM (Viterbi training); needs every hyperparameter to be at least 1",
    "vb": "variational Bayes",
    "bem": "Bayesian EM; needs every hyperparameter to be at least 1",
    "viterbi": "the frequentist path, under the training point estimates",
    "em": "EM on the sequence alone, then Viterbi",
    "search": "the best of sem, smm, vb and bem, then a search beyond their local maxima",
    "posterior": "the admissible path with the most expected correct positions",
    "marginal": "forward-backward under the training point estimates; fast, and does not adapt",
}
CONCENTRATIONS = ("moments", "likelihood")
LABEL_SCHEMES = ("as-is", "three", "six", "genes")
FASTA_SUFFIXES = (".fasta", ".fa", ".faa", ".fna")

STARTS = 1000
CLIMB_ITERATIONS = 100
EM_ITERATIONS = 1000
EM_TOLERANCE = 0.01
GIBBS_CHAINS = 32
GIBBS_SWEEPS = 200
