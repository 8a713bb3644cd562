"""The compiled loops of the gene finder. They allocate nothing, and run without the GIL."""
