"""Genes from the path of a model fitted with ``--labels genes``. Its answers are frozen."""
