"""The steps from sequences to the probabilities of candidate genes."""
