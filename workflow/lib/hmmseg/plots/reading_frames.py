"""The tracks of a gene model, coloured by strand and reading frame rather than by state."""

import numpy as np

from hmmseg.model.symbols import UNKNOWN_LABEL, Coding
from hmmseg.plots.rows import Look, Panel
from hmmseg.records.features import FORWARD, REVERSE
from hmmseg.records.gene_states import CODONS, NON_CODING

LOOKS = {
    "1": Look("forward, frame 1", "#08306B"),
    "2": Look("forward, frame 2", "#2B83BA"),
    "3": Look("forward, frame 3", "#9ECAE1"),
    "4": Look("reverse, frame 1", "#7F2704"),
    "5": Look("reverse, frame 2", "#E6550D"),
    "6": Look("reverse, frame 3", "#FDBE85"),
    NON_CODING: Look("non-coding", "#DDDDDD"),
}
FRAMES = "".join(LOOKS)


def by_frame(panel: Panel, states: str) -> Panel:
    """The panel over ``FRAMES``. ``states`` name the columns of its probabilities."""
    shown = Coding(FRAMES + UNKNOWN_LABEL)
    tracks = {}
    for name, path in panel.tracks.items():
        own = "".join(set(path))
        table = np.array([[_frame(state, at) for state in own] for at in range(3)])
        places = (panel.offset + np.arange(len(path))) % 3
        tracks[name] = shown.decode(table[places, Coding(own).encode(path, "state")])
    if panel.probabilities is None:
        return panel._replace(tracks=tracks)
    summed = np.zeros((len(panel.probabilities), len(FRAMES)))
    for at in range(3):
        for column, state in enumerate(states):
            summed[at::3, _frame(state, panel.offset + at)] += panel.probabilities[at::3, column]
    return panel._replace(tracks=tracks, probabilities=summed)


def _frame(state: str, position: int) -> int:
    """An index into ``FRAMES``, by where the leftmost base of the state's codon lies."""
    forward, reverse = ("".join(CODONS[strand]).find(state) for strand in (FORWARD, REVERSE))
    if forward >= 0:
        return (position - forward) % 3
    if reverse >= 0:
        return 3 + (position + reverse - 2) % 3
    return (FRAMES + UNKNOWN_LABEL).index(state)
