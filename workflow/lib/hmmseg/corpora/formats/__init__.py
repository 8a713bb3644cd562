"""One parser for each file format. Each yields entries, still to be checked."""
