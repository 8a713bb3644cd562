"""The release, in a module of its own so that reading it depends on nothing else."""

VERSION = "0.1.0"
