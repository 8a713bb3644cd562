"""Corpora: records, file formats, state definitions, simulation and splits."""
