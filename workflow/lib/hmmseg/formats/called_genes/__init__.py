"""Writing the genes that the gene finder has called, a whole column at a time."""
