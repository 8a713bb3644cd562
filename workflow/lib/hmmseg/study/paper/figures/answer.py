"""The one figure that a report opens with. It is narrow, so that it can be read on a phone."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from hmmseg.plots.style import BLACK, drawing
from hmmseg.study.dataframes import Frame
from hmmseg.study.looks import looks
from hmmseg.study.names import BAYESIAN, column_name, method_name, short_number, split_name

_WIDTH, _BAR_INCHES = 5.0, 0.19
_PAPER_MARK: dict[str, Any] = {"marker": "o", "ls": "", "mfc": "white", "color": BLACK, "ms": 5}


def plot_answer(paths: Sequence[Path], goodness: Frame, data: str) -> None:
    """The summed goodness at the smallest c, where the paper finds its largest leads."""
    c = goodness.c.min()
    rows = goodness[(goodness.c == c) & (goodness.method != "em")]
    rows = rows.sort_values("method", key=lambda methods: methods == "constant", kind="stable")
    splits = list(goodness.split.unique())
    height = 1.15 + _BAR_INCHES * len(rows) + 0.3 * len(splits)
    title = f"Scores at c = {short_number(c)} ({data})"
    with drawing(paths, _WIDTH, height, title) as figure:
        panels = figure.subplots(len(splits), 1, sharex=True, squeeze=False)[:, 0]
        for split, axes in zip(splits, panels, strict=True):
            found = rows[rows.split == split]
            _plot_bars(axes, found, "sum_percent", list(map(_plain_name, found.method)))
            axes.set_title(f"Test set: {split_name(split)}", loc="left", fontsize=10, pad=3)
        panels[-1].set_xlabel("Summed goodness (100 is the best possible)")
        if "sum_percent_paper" in rows and rows.sum_percent_paper.notna().any():
            handles = [
                Patch(color="0.75", label="ours, with 95% interval"),
                Line2D([], [], label="the paper's", **_PAPER_MARK),
            ]
            figure.legend(handles=handles, loc="outside lower center", ncols=2, borderpad=0)


def plot_own_answer(paths: Sequence[Path], accuracy: Frame, data: str) -> None:
    """The accuracy of each method in one split, the best first."""
    column = "class_accuracy" if "class_accuracy" in accuracy else "state_accuracy"
    rows = accuracy.sort_values(column, ascending=False, kind="stable")
    with drawing(paths, _WIDTH, 1 + 1.2 * _BAR_INCHES * len(rows), f"Accuracy ({data})") as figure:
        axes = figure.subplots()
        _plot_bars(axes, rows, column, list(map(method_name, rows.method)), accuracy.method)
        axes.set_xlabel("Positions labelled correctly, %")


def _plain_name(method: str) -> str:
    return f"Bayesian: {method_name(method)}" if method in BAYESIAN else column_name(method)


def _plot_bars(
    axes: Axes, rows: Frame, column: str, names: Sequence[str], order: Sequence[str] = ()
) -> None:
    """``order`` is that in which the other figures give the methods their colours."""
    at, styles = np.arange(len(rows)), looks([*order, *rows.method])
    axes.barh(at, rows[column], 0.75, color=[styles[m]["color"] for m in rows.method], alpha=0.6)
    axes.hlines(at, rows[f"{column}_low"], rows[f"{column}_high"], color=BLACK)
    if f"{column}_paper" in rows:
        axes.plot(rows[f"{column}_paper"], at, **_PAPER_MARK)
    for place, value in enumerate(rows[column]):
        axes.text(116, place, f"{value:.1f}", ha="right", va="center")
    axes.set_yticks(at, names)
    axes.set(xlim=(0, 116), ylim=(len(rows) - 0.5, -0.5), xticks=range(0, 101, 25))
    axes.spines["bottom"].set_bounds(0, 100)
    axes.tick_params(axis="y", length=0)
