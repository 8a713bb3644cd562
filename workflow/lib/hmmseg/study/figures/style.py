"""The look that all figures share, and their files."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullLocator

from hmmseg.errors import InputError
from hmmseg.files import replacing
from hmmseg.study.names import short_number

# Okabe and Ito's palette, which colour-blind readers can tell apart.
BLACK, ORANGE, SKY, GREEN = "#000000", "#E69F00", "#56B4E9", "#009E73"
YELLOW, BLUE, VERMILION, PURPLE, GREY = "#F0E442", "#0072B2", "#D55E00", "#CC79A7", "#999999"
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
    "constant": (GREY, "o"),
}
_SETTINGS: Any = {
    "text.parse_math": False,  # a $ in an id is a dollar sign
    "font.size": 10,
    "axes.titlesize": 10.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "lines.markersize": 4.5,
    "lines.linewidth": 1.4,
    "pdf.fonttype": 42,
    "svg.hashsalt": "hmmseg",
}
# Without dates, equal figures are equal files.
_METADATA: dict[str, Any] = {"png": {}, "pdf": {"CreationDate": None}, "svg": {"Date": None}}


def look(method: str) -> dict[str, Any]:
    colour, marker = _METHOD_LOOKS.get(method) or _METHOD_LOOKS[method.split("-")[0]]
    return {"color": colour, "marker": marker}


def plain_log_ticks(axes: Axes) -> None:
    """Numbers as plain text, at 1, 2 and 5 where the range is short."""
    low, high = axes.dataLim.intervaly
    steps = [1] if high > 100 * low else [1, 2, 5]
    axes.yaxis.set_major_locator(LogLocator(subs=steps))
    axes.yaxis.set_major_formatter(lambda value, _: short_number(value))
    axes.yaxis.set_minor_locator(NullLocator())
    axes.margins(0.08, 0.12)
    axes.grid(axis="y", color="0.92")


def check_format(path: Path) -> str:
    kind = path.suffix[1:].lower()
    if kind not in _METADATA:
        raise InputError(f"{path}: a figure's name must end in .png, .pdf or .svg")
    return kind


@contextmanager
def drawing(
    paths: Iterable[Path], width: float, height: float, title: str = ""
) -> Iterator[Figure]:
    """A figure of this size in inches, saved to each path once it is drawn."""
    with matplotlib.rc_context(_SETTINGS):
        figure = Figure((width, height), dpi=130, layout="constrained")
        if title:
            figure.suptitle(title, fontsize=11.5, wrap=True)
        yield figure
        for path in paths:
            kind = check_format(path)
            with replacing(path) as file:
                figure.savefig(file, format=kind, metadata=_METADATA[kind])
            figure.set_layout_engine("none")  # the layout is settled, and costs as much as drawing


def named(paths: Iterable[Path], name: str) -> list[Path]:
    """The files of one figure."""
    return [path for path in paths if path.stem == name]
