"""The forest plot of the leads by variant."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from hmmseg.plots.style import BLACK, GREY, drawing
from hmmseg.study.dataframes import Frame
from hmmseg.study.looks import look
from hmmseg.study.names import METHOD_NAMES, SPLIT_NAMES, short_number
from hmmseg.study.paper.figures.panels import LEAD_LABEL
from hmmseg.study.paper.tables.sensitivity import shown_c

_OFFSETS = {"sem": -0.17, "vb": 0.17}


def plot_forest(paths: Sequence[Path], leads: Frame, data: str) -> None:
    splits, levels, variants = leads.split.unique(), shown_c(leads), list(leads.variant.unique())
    height = len(levels) * (0.25 * len(variants) + 0.9) + 0.9
    with drawing(
        paths, 11.4, height, f"The Bayesian paths' lead in each variant: {data}"
    ) as figure:
        grid = figure.subplots(len(levels), len(splits), sharex="row", sharey=True, squeeze=False)
        for c, panels in zip(levels, grid, strict=True):
            for split, axes in zip(splits, panels, strict=True):
                _plot_panel(axes, leads[(leads.c == c) & (leads.split == split)], variants)
                axes.set_title(f"{SPLIT_NAMES[split].capitalize()}, c = {short_number(c)}")
                axes.set_xlabel(LEAD_LABEL, fontsize=9)
        grid[0, 0].set_yticks(range(len(variants)), variants, fontsize=9)
        grid[0, 0].set_ylim(len(variants) - 0.5, -0.5)
        handles = [
            Line2D([], [], label=f"{METHOD_NAMES[m]}, 95% interval", **look(m)) for m in _OFFSETS
        ]
        if "over_viterbi_paper" in leads:
            handles.append(Line2D([], [], color=GREY, ls="--", label="the paper's, in each colour"))
        figure.legend(handles=handles, loc="outside lower center", ncols=3)


def _plot_panel(axes: Axes, leads: Frame, variants: list[str]) -> None:
    axes.axhspan(-0.5, 0.5, color="0.9", linewidth=0)
    axes.axvline(0, color=BLACK, linewidth=0.9)
    for method, rows in leads.groupby("method"):
        at, style = rows.variant.map(variants.index) + _OFFSETS[method], look(method)
        axes.hlines(at, rows.over_viterbi_low, rows.over_viterbi_high, color=style["color"])
        axes.plot(rows.over_viterbi, at, ls="", ms=3.5, **style)
        if "over_viterbi_paper" in rows and np.isfinite(paper := rows.over_viterbi_paper.iloc[0]):
            axes.axvline(paper, color=style["color"], ls="--", linewidth=1, zorder=1.5)
    axes.grid(axis="y", color="0.95")
    axes.set_axisbelow(True)
