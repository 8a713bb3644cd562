"""Finding the genes of prokaryotes and their viruses."""
