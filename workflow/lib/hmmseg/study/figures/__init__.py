"""Figures, with one colour for each method and each state throughout."""
