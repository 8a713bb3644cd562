"""Paths as coloured tracks along a chain, with the probabilities of the states beneath."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from hmmseg.arrays import Array
from hmmseg.corpora.states import STATE_NAMES, is_structure
from hmmseg.model.symbols import Coding
from hmmseg.study.figures import style

_STRUCTURE_COLOURS = {
    "short helix": style.PURPLE,
    "strand": style.BLUE,
    "coil": "#DDDDDD",
    "helix start": style.YELLOW,
    "helix middle": style.VERMILION,
    "helix end": style.GREEN,
    "helix": style.VERMILION,
}
_OTHER_COLOURS = (style.SKY, style.ORANGE, style.GREEN, style.YELLOW, style.BLUE, style.VERMILION)
_MOST_POINTS = 2000  # beyond it, probabilities are averaged over windows
_TRACK_INCHES, _PROBABILITY_INCHES, _LEGEND_COLUMNS = 0.24, 1.2, 6


class Panel(NamedTuple):
    title: str
    tracks: Mapping[str, str]  # a path for each label
    probabilities: Array | None = None


def plot_tracks(
    paths: Sequence[Path], panels: Sequence[Panel], states: str, title: str = ""
) -> None:
    found = {state for panel in panels for path in panel.tracks.values() for state in path}
    shown = states + "".join(sorted(found - set(states)))
    colours, heights = _colours(shown), []
    for panel in panels:
        heights.append(_TRACK_INCHES * len(panel.tracks))
        heights += [] if panel.probabilities is None else [_PROBABILITY_INCHES]
    margins = 0.85 * len(panels) + 0.25 * (len(shown) // _LEGEND_COLUMNS) + 0.6
    with style.drawing(paths, 11.4, sum(heights) + margins, title) as figure:
        column = iter(figure.subplots(len(heights), squeeze=False, height_ratios=heights)[:, 0])
        for panel in panels:
            axes = next(column)
            _draw_tracks(axes, panel, shown, colours)
            if panel.probabilities is not None:
                axes.tick_params(labelbottom=False)
                above, axes = axes, next(column)
                axes.sharex(above)
                _draw_probabilities(axes, panel.probabilities, colours)
            axes.set_xlabel("Position")
        names = STATE_NAMES if is_structure(shown) else {}
        labels = [f"{state} {names[state]}" if names else f"state {state}" for state in shown]
        patches = [Patch(color=colour) for colour in colours]
        figure.legend(patches, labels, loc="outside lower center", ncols=_LEGEND_COLUMNS)


def _colours(states: str) -> Array:
    named: Sequence[Any]
    if is_structure(states):
        named = [_STRUCTURE_COLOURS[STATE_NAMES[state]] for state in states]
    elif len(states) <= len(_OTHER_COLOURS):
        named = _OTHER_COLOURS[: len(states)]
    else:
        named = list(matplotlib.colormaps["viridis"](np.linspace(0, 1, len(states))))
    return np.array([to_rgb(colour) for colour in named])


def _draw_tracks(axes: Axes, panel: Panel, states: str, colours: Array) -> None:
    codes = np.array([Coding(states).encode(path, "state") for path in panel.tracks.values()])
    count, length = codes.shape
    extent = 0.5, length + 0.5, count - 0.5, -0.5
    pixels = (255 * colours).round().astype(np.uint8)[codes]
    axes.imshow(pixels, aspect="auto", interpolation="nearest", extent=extent)
    axes.hlines(np.arange(count - 1) + 0.5, *extent[:2], color="white", linewidth=2.5)
    axes.set_yticks(range(count), list(panel.tracks), fontsize=9)
    axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    axes.ticklabel_format(axis="x", style="plain")
    axes.tick_params(axis="y", length=0)
    axes.spines["left"].set_visible(False)
    axes.set_title(panel.title, loc="left")


def _draw_probabilities(axes: Axes, probabilities: Array, colours: Array) -> None:
    length = len(probabilities)
    edges = np.append(np.arange(0, length, -(-length // _MOST_POINTS)), length)
    means = np.add.reduceat(probabilities, edges[:-1]) / np.diff(edges)[:, None]
    layers = np.vstack([means, means[-1]]).T
    axes.stackplot(edges + 0.5, layers, colors=list(colours), step="post", linewidth=0)
    axes.set(ylim=(0, 1), yticks=[0, 0.5, 1], ylabel="Probability")
