"""The posterior probabilities of the states, by Gibbs sampling, and the check of its mixing."""
