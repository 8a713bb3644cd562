"""The figures of the paper's Example 2."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.lines import Line2D

from hmmseg.plots.style import BLACK, GREY, drawing
from hmmseg.study.dataframes import Frame
from hmmseg.study.looks import plain_log_ticks
from hmmseg.study.names import split_title
from hmmseg.study.paper.figures.panels import C_LABEL, plot_against, plot_leads, width_for


def plot_goodness(paths: Sequence[Path], goodness: Frame, data: str) -> None:
    """Above, every method's summed goodness; below, the leads over each baseline."""
    splits = goodness.split.unique()
    width = width_for(len(splits), 6.4)
    with drawing(paths, width, 8.6, f"Goodness of the paths: {data}") as figure:
        grid = figure.subplots(3, len(splits), sharey="row", squeeze=False, height_ratios=[3, 2, 2])
        for split, (above, *below) in zip(splits, grid.T, strict=True):
            rows = goodness[goodness.split == split]
            plot_against(above, rows, "c", "sum_percent")
            plot_leads(below, rows[rows.method != "em"], "c")
            above.set_title(split_title(split))
            below[-1].set_xlabel(C_LABEL, fontsize=9)
        grid[0, 0].set_ylabel("Summed goodness, % of the target path's", fontsize=9)
        for axes in grid[:, 1:].flat:
            axes.set_ylabel("")
        handles = [
            *grid[0, 0].get_legend_handles_labels()[0],
            Line2D([], [], color=GREY, marker="o", label="ours, with 95% interval"),
        ]
        if "sum_percent_paper" in goodness and goodness.sum_percent_paper.notna().any():
            paper = Line2D([], [], color=GREY, marker="o", ls=":", mfc="white", label="the paper's")
            handles.append(paper)
        figure.legend(handles=handles, loc="outside lower center", ncols=3 if width < 11 else 4)


def plot_concentrations(paths: Sequence[Path], concentrations: Frame, data: str) -> None:
    splits = concentrations.split.unique()
    title = f"Concentrations of the priors: {data}"
    with drawing(paths, width_for(len(splits)), 5.2, title) as figure:
        grid = figure.subplots(2, len(splits), sharey="row", squeeze=False)
        for symbol, meaning, panels in zip("NM", ["transitions", "emissions"], grid, strict=True):
            for split, axes in zip(splits, panels, strict=True):
                rows = concentrations[concentrations.split == split]
                at = np.arange(len(rows))
                axes.plot(at, rows[symbol], "o", color=BLACK, ms=6, label="ours")
                paper = rows.get(f"{symbol}_paper")
                if paper is not None and paper.notna().any():
                    axes.plot(at, paper, "o", color=GREY, mfc="none", ms=10, label="the paper's")
                axes.set(yscale="log", xlabel="State", title=split_title(split))
                axes.set_xticks(at, rows.state)
                plain_log_ticks(axes)
            panels[0].set_ylabel(f"{symbol}, for {meaning}")
        figure.legend(*grid[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
