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
from hmmseg.model.symbols import UNKNOWN_LABEL, Coding
from hmmseg.plots import style
from hmmseg.records.named_states import BACKGROUND
from hmmseg.records.structure import STATE_NAMES, is_structure

_QUIET = "#DDDDDD"
_STRUCTURE_COLOURS = {
    "short helix": style.PURPLE,
    "strand": style.BLUE,
    "coil": _QUIET,
    "helix start": style.YELLOW,
    "helix middle": style.VERMILION,
    "helix end": style.GREEN,
    "helix": style.VERMILION,
}
_OTHER_COLOURS = (style.SKY, style.ORANGE, style.GREEN, style.YELLOW, style.BLUE, style.VERMILION)
_MOST_POINTS = 2000  # beyond it, probabilities are averaged over windows
_MOST_PIXELS = 100_000  # far more than a figure shows
_TRACK_INCHES, _PROBABILITY_INCHES, _LEGEND_COLUMNS = 0.24, 1.2, 6


class Panel(NamedTuple):
    title: str
    tracks: Mapping[str, str]  # a path for each label
    probabilities: Array | None = None
    offset: int = 0  # positions of the sequence that come before the first one drawn

    def region(self, first: int, last: int) -> "Panel":
        """Positions ``first`` to ``last``, counted from 1."""
        part = slice(first - 1, last)
        tracks = {name: path[part] for name, path in self.tracks.items()}
        probabilities = None if self.probabilities is None else self.probabilities[part]
        return Panel(self.title, tracks, probabilities, self.offset + first - 1)


class Look(NamedTuple):
    """A state's words in the legend, and its colour."""

    label: str
    colour: Any


def plot_tracks(
    paths: Sequence[Path],
    panels: Sequence[Panel],
    states: str,
    title: str = "",
    looks: Mapping[str, Look] | None = None,
) -> None:
    found = {state for panel in panels for path in panel.tracks.values() for state in path}
    shown = states + "".join(sorted(found - set(states)))
    looks = usual_looks(shown) | dict(looks or {})
    colours, heights = np.array([to_rgb(looks[state].colour) for state in shown]), []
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
                _draw_probabilities(axes, panel.probabilities, colours, panel.offset)
            axes.set_xlabel("Position")
        labels = [looks[state].label for state in shown]
        patches = [Patch(facecolor=c, edgecolor=_QUIET if min(c) == 1 else c) for c in colours]
        figure.legend(patches, labels, loc="outside lower center", ncols=_LEGEND_COLUMNS)


def usual_looks(states: str, names: Mapping[str, str] | None = None) -> dict[str, Look]:
    """``names`` are those of the features that the states stand for."""
    states = states.replace(UNKNOWN_LABEL, "")
    looks = {UNKNOWN_LABEL: Look("not known", "white")}
    if names:
        looks[BACKGROUND] = Look("no feature", _QUIET)
        states = states.replace(BACKGROUND, "")
    elif is_structure(states):
        named = {state: STATE_NAMES[state] for state in states}
        return looks | {
            s: Look(f"{s} {name}", _STRUCTURE_COLOURS[name]) for s, name in named.items()
        }
    colours: Sequence[Any] = _OTHER_COLOURS
    if len(states) > len(colours):
        colours = list(matplotlib.colormaps["viridis"](np.linspace(0, 1, len(states))))
    for state, colour in zip(states, colours, strict=False):
        looks[state] = Look((names or {}).get(state, f"state {state}"), colour)
    return looks


def _draw_tracks(axes: Axes, panel: Panel, states: str, colours: Array) -> None:
    codes = np.array([Coding(states).encode(path, "state") for path in panel.tracks.values()])
    count, length = codes.shape
    extent = panel.offset + 0.5, panel.offset + length + 0.5, count - 0.5, -0.5
    step = -(-length // _MOST_PIXELS)
    pixels = (255 * colours).round().astype(np.uint8)[codes[:, ::step]]
    axes.imshow(pixels, aspect="auto", interpolation="nearest", extent=extent)
    axes.hlines(np.arange(count - 1) + 0.5, *extent[:2], color="white", linewidth=2.5)
    axes.set_yticks(range(count), list(panel.tracks), fontsize=9)
    axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    axes.ticklabel_format(axis="x", style="plain")
    axes.tick_params(axis="y", length=0)
    axes.spines["left"].set_visible(False)
    axes.set_title(panel.title, loc="left")


def _draw_probabilities(axes: Axes, probabilities: Array, colours: Array, offset: int) -> None:
    length = len(probabilities)
    edges = np.append(np.arange(0, length, -(-length // _MOST_POINTS)), length)
    means = np.add.reduceat(probabilities, edges[:-1]) / np.diff(edges)[:, None]
    layers = np.vstack([means, means[-1]]).T
    axes.stackplot(offset + edges + 0.5, layers, colors=list(colours), step="post", linewidth=0)
    axes.set(ylim=(0, 1), yticks=[0, 0.5, 1], ylabel="Probability")
