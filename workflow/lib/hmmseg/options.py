"""The names and defaults that the library, the command line and the workflow share."""

CONCENTRATIONS = ("moments", "likelihood")
LABEL_SCHEMES = ("as-is", "three", "six", "genes")
FASTA_SUFFIXES = (".fasta", ".fa", ".faa", ".fna")

STARTS = 1000
CLIMB_ITERATIONS = 100
EM_ITERATIONS = 1000
EM_TOLERANCE = 0.01
GIBBS_CHAINS = 32
GIBBS_SWEEPS = 200
