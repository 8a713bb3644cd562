"""The steps from annotated genomes to a prior."""
