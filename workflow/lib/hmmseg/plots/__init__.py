"""The style of all figures, and rows drawn along a sequence."""
