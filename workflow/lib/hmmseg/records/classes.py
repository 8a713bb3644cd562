"""From the probabilities of the paper's six states to helix, strand and coil."""

import numpy as np

from hmmseg.methods.batch import Segmented
from hmmseg.records.structure import SIX_STATES, to_three


def likeliest_classes(states: str, result: Segmented) -> dict[str, str]:
    """The column ``classes``: the likeliest of H, E and C at each position, where that applies."""
    if states != SIX_STATES or result.probabilities is None:
        return {}
    classes = np.array(list(to_three(states)))
    names = np.unique(classes)
    totals = [result.probabilities[:, classes == name].sum(axis=1) for name in names]
    return {"classes": "".join(names[np.argmax(totals, axis=0)])}
