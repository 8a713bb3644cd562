"""How good a path is: goodness, accuracy and F1, with bootstrap intervals."""
