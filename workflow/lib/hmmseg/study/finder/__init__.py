"""The study of the gene finder: its genomes, trials, baseline, scores, tables and figures."""
