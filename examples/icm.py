"""Iterated conditional modes (ICM): an example of a method of your own.

    snakemake --cores 2 --config "extra_methods={icm: {function: 'examples/icm.py:icm'}}"

docs/how-to/extend-the-study.md explains it.
"""

import hmmseg


def icm(model: hmmseg.Model, sequence: str, rounds: int = 5) -> str:
    """Start from the Viterbi path, and give each position in turn its most probable state.

    A state is judged by ln p(path, sequence), with the parameters integrated out and the rest of
    the path held fixed. It stops when a round changes nothing.
    """
    path = model.segment(sequence, "viterbi").path
    best = model.log_joint(sequence, path)
    for _ in range(rounds):
        before = path
        for position in range(len(path)):
            for state in model.states.replace(path[position], ""):
                candidate = path[:position] + state + path[position + 1 :]
                value = model.log_joint(sequence, candidate)  # -inf if the model rules it out
                if value > best:
                    path, best = candidate, value
        if path == before:
            break
    return path
