"""Panels that several figures use."""

from collections.abc import Sequence

from matplotlib.axes import Axes

from hmmseg.plots.style import BLACK
from hmmseg.study.dataframes import Frame
from hmmseg.study.looks import looks
from hmmseg.study.names import BASELINES, method_name, short_number

C_LABEL = "c (smaller: the chain's own labels weigh more)"
LEAD_LABELS = {
    "viterbi": "Lead over frequentist, points",
    "constant": "Lead over constant, points",
}
LEAD_LABEL = LEAD_LABELS["viterbi"]


def width_for(splits: int, least: float = 11.4) -> float:
    """In inches, for a figure with a column of panels for each split."""
    return max(least, 3.8 * splits)


def plot_against(axes: Axes, rows: Frame, key: str, column: str) -> None:
    """A line with its interval for each method, over the evenly spaced values of ``key``."""
    levels, styles = sorted(rows[key].unique(), reverse=True), looks(rows.method)
    for method, line in rows.sort_values(key, kind="stable").groupby("method", sort=False):
        at, style = line[key].map(levels.index), styles[method]
        axes.plot(at, line[column], label=method_name(method), **style)
        band = line[f"{column}_low"], line[f"{column}_high"]
        axes.fill_between(at, *band, color=style["color"], alpha=0.18, linewidth=0)
        if f"{column}_paper" in line:
            paper = line[f"{column}_paper"]
            axes.plot(at, paper, ":", markerfacecolor="white", linewidth=1.1, zorder=1.5, **style)
    axes.set_xticks(range(len(levels)), map(short_number, levels), fontsize=8.5)
    axes.grid(axis="y", color="0.92")
    axes.set_axisbelow(True)


def plot_leads(column: Sequence[Axes], goodness: Frame, key: str) -> None:
    """Two panels: the leads over the frequentist path, and those over the constant path."""
    for rival, axes in zip(BASELINES, column, strict=True):
        plot_against(
            axes, goodness[~goodness.method.isin(["viterbi", rival])], key, f"over_{rival}"
        )
        axes.axhline(0, color=BLACK, linewidth=0.9)
        axes.set_ylabel(LEAD_LABELS[rival], fontsize=9)
