"""What the study's figures share: a colour and a marker for each method, ticks and files."""

from collections.abc import Iterable
from itertools import cycle
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, NullLocator

from hmmseg.plots.style import BLACK, BLUE, GREEN, GREY, ORANGE, PURPLE, SKY, VERMILION
from hmmseg.study.names import METHOD_NAMES, short_number

_METHOD_LOOKS = {
    "viterbi": (BLACK, "s"),
    "sem": (BLUE, "o"),
    "vb": (ORANGE, "^"),
    "em": (PURPLE, "D"),
    "sem-likelihood": (SKY, "v"),
    "vb-likelihood": (VERMILION, "P"),
    "posterior": (GREEN, "X"),
    "classes": (GREEN, "*"),
    "marginal": (BLACK, "X"),
    "constant": (GREY, "d"),
}
_SPARE_LOOKS = (("#882255", "h"), ("#44AA99", "<"), ("#999933", ">"), ("#332288", "p"))


def look(method: str) -> dict[str, Any]:
    return looks([method])[method]


def looks(methods: Iterable[str]) -> dict[str, dict[str, Any]]:
    """Each of ours has its own look; the user's methods take the spare ones in turn."""
    spare, found = cycle(_SPARE_LOOKS), {}
    for method in dict.fromkeys(methods):
        family = method.split("-")[0] if method in METHOD_NAMES else ""
        colour, marker = _METHOD_LOOKS.get(method) or _METHOD_LOOKS.get(family) or next(spare)
        found[method] = {"color": colour, "marker": marker}
    return found


def plain_log_ticks(axes: Axes) -> None:
    """Numbers as plain text, at 1, 2 and 5 where the range is short."""
    low, high = axes.dataLim.intervaly
    steps = [1] if high > 100 * low else [1, 2, 5]
    axes.yaxis.set_major_locator(LogLocator(subs=steps))
    axes.yaxis.set_major_formatter(lambda value, _: short_number(value))
    axes.yaxis.set_minor_locator(NullLocator())
    axes.margins(0.08, 0.12)
    axes.grid(axis="y", color="0.92")


def named(paths: Iterable[Path], name: str) -> list[Path]:
    """The files of one figure."""
    return [path for path in paths if path.stem == name]
