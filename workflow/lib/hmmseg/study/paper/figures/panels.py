"""Panels that several figures use."""

from matplotlib.axes import Axes

from hmmseg.study.dataframes import Frame
from hmmseg.study.looks import look
from hmmseg.study.names import METHOD_NAMES, short_number

C_LABEL = "c (smaller: the chain's own labels weigh more)"
LEAD_LABEL = "Lead over frequentist, points"


def plot_against(axes: Axes, rows: Frame, key: str, column: str) -> None:
    """A line with its interval for each method, over the evenly spaced values of ``key``."""
    levels = sorted(rows[key].unique(), reverse=True)
    for method, line in rows.sort_values(key, kind="stable").groupby("method", sort=False):
        at, style = line[key].map(levels.index), look(method)
        axes.plot(at, line[column], label=METHOD_NAMES[method], **style)
        band = line[f"{column}_low"], line[f"{column}_high"]
        axes.fill_between(at, *band, color=style["color"], alpha=0.18, linewidth=0)
        if f"{column}_paper" in line:
            paper = line[f"{column}_paper"]
            axes.plot(at, paper, ":", markerfacecolor="white", linewidth=1.1, zorder=1.5, **style)
    axes.set_xticks(range(len(levels)), map(short_number, levels), fontsize=8.5)
    axes.grid(axis="y", color="0.92")
    axes.set_axisbelow(True)
