"""The forest plot of the leads by variant."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from textwrap import fill

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from hmmseg.plots.style import BLACK, GREY, drawing
from hmmseg.study.dataframes import Frame
from hmmseg.study.looks import look
from hmmseg.study.names import method_name, short_number, split_title
from hmmseg.study.paper.figures.panels import LEAD_LABEL, width_for
from hmmseg.study.paper.tables.sensitivity import shown_c

_OFFSETS = {"sem": -0.25, "vb": 0.0, "constant": 0.25}


def plot_forest(
    paths: Sequence[Path], leads: Frame, data: str, words: Mapping[str, str] | None = None
) -> None:
    """``words`` has what to call each variant, in place of its name."""
    splits, levels, variants = leads.split.unique(), shown_c(leads), list(leads.variant.unique())
    height = len(levels) * (0.28 * len(variants) + 0.9) + 0.9
    title = f"The lead over the frequentist path in each variant: {data}"
    with drawing(paths, width_for(len(splits)), height, title) as figure:
        grid = figure.subplots(len(levels), len(splits), sharex="row", sharey=True, squeeze=False)
        for c, panels in zip(levels, grid, strict=True):
            for split, axes in zip(splits, panels, strict=True):
                _plot_panel(axes, leads[(leads.c == c) & (leads.split == split)], variants)
                axes.set_title(f"{split_title(split)}, c = {short_number(c)}")
                axes.set_xlabel(LEAD_LABEL, fontsize=9)
        labels = [fill((words or {}).get(name, name), 28, max_lines=2) for name in variants]
        for axes in grid[:, 0]:
            axes.set_yticks(range(len(variants)), labels, fontsize=9, linespacing=0.9)
        grid[0, 0].set_ylim(len(variants) - 0.5, -0.5)
        handles = [Line2D([], [], label=method_name(m), **look(m)) for m in _OFFSETS]
        if "over_viterbi_paper" in leads:
            handles.append(Line2D([], [], color=GREY, ls="--", label="the paper's, in each colour"))
        figure.legend(handles=handles, loc="outside lower center", ncols=4)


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
