"""The look that all figures share, and their files."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.figure import Figure

from hmmseg.errors import InputError
from hmmseg.io.files import replacing

# Okabe and Ito's palette, which colour-blind readers can tell apart.
BLACK, ORANGE, SKY, GREEN = "#000000", "#E69F00", "#56B4E9", "#009E73"
YELLOW, BLUE, VERMILION, PURPLE, GREY = "#F0E442", "#0072B2", "#D55E00", "#CC79A7", "#999999"
_SETTINGS: Any = {
    "text.parse_math": False,  # a $ in an id is a dollar sign
    "figure.autolayout": False,  # or no engine would mean the one in the user's matplotlibrc
    "figure.constrained_layout.use": False,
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
        # Laid out once here: with an engine set, each savefig would first draw a trial.
        if engine := figure.get_layout_engine():
            engine.execute(figure)
        figure.set_layout_engine(None)
        for path in paths:
            kind = check_format(path)
            with replacing(path) as file:
                figure.savefig(file, format=kind, metadata=_METADATA[kind])
