"""From the probabilities of the paper's six states to helix, strand and coil."""

import numpy as np

from hmmseg.arrays import Array
from hmmseg.corpora.states import SIX_STATES, to_three


def likeliest_classes(states: str, probabilities: Array | None) -> str | None:
    """H, E or C at each position, whichever is most probable; None for any other model."""
    if states != SIX_STATES or probabilities is None:
        return None
    classes = np.array(list(to_three(states)))
    names = np.unique(classes)
    totals = [probabilities[:, classes == name].sum(axis=1) for name in names]
    return "".join(names[np.argmax(totals, axis=0)])
