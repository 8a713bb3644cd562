"""The figures of what goes beyond the paper."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import FigureBase

from hmmseg.model.concentration import LARGEST
from hmmseg.plots.style import GREY, drawing
from hmmseg.study.dataframes import Frame
from hmmseg.study.looks import look, looks, plain_log_ticks
from hmmseg.study.names import PRIOR_NAMES, method_name, short_number, split_title
from hmmseg.study.paper.figures.panels import C_LABEL, plot_leads, width_for

_LEVEL_LABEL = "True concentration (inf: all chains alike)"


def _plot_lead_grid(figure: FigureBase, parts: Mapping[str, Frame], key: str, label: str) -> None:
    """A column of leads for each part, which is known by its title."""
    grid = figure.subplots(2, len(parts), sharey="row", squeeze=False)
    for (title, rows), column in zip(parts.items(), grid.T, strict=True):
        plot_leads(column, rows, key)
        column[0].set_title(title)
        column[-1].set_xlabel(label, fontsize=9)
    for axes in grid[:, 1:].flat:
        axes.set_ylabel("")
    figure.legend(*grid[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=5)


def plot_prior_goodness(paths: Sequence[Path], goodness: Frame, data: str) -> None:
    parts = {split_title(split): rows for split, rows in goodness.groupby("split", sort=False)}
    with drawing(paths, width_for(len(parts)), 6, f"Goodness under each prior: {data}") as figure:
        _plot_lead_grid(figure, parts, "c", C_LABEL)


def plot_control(paths: Sequence[Path], control: Frame, concentrations: Frame) -> None:
    """Above, who leads by the truth and by the paper's criterion; below, the fitted priors."""
    parts = {f"Scored by {name}": rows for name, rows in control.groupby("criterion", sort=False)}
    title = "When does the Bayesian path really win? (simulated data)"
    with drawing(paths, 11.4, 9.4, title) as figure:
        above, below = figure.subfigures(2, 1, squeeze=False, height_ratios=[7, 4]).flat
        _plot_lead_grid(above, parts, "level", _LEVEL_LABEL)
        panels = below.subplots(1, 2, sharey=True)
        for symbol, meaning, axes in zip("NM", ["transitions", "emissions"], panels, strict=True):
            _plot_recovery(axes, concentrations, symbol)
            axes.set_title(f"Fitted {symbol}, for {meaning}: a point for each state")
        panels[0].set_ylabel("Fitted concentration")
        below.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)


def _plot_recovery(axes: Axes, concentrations: Frame, symbol: str) -> None:
    levels = sorted(concentrations.level.unique(), reverse=True)
    at = np.arange(len(levels))
    truth = np.minimum(levels, LARGEST)
    axes.hlines(truth, at - 0.35, at + 0.35, color=GREY, label="True value (inf is drawn at 1e6)")
    for prior, method, shift in [("moments", "sem", -0.13), ("likelihood", "sem-likelihood", 0.13)]:
        rows = concentrations[concentrations.prior == prior]
        places = rows.level.map(levels.index) + shift
        axes.plot(places, rows[symbol], ls="", alpha=0.8, label=PRIOR_NAMES[prior], **look(method))
    axes.set_yscale("log")
    axes.set_xticks(at, map(short_number, levels), fontsize=8.5)
    axes.set_xlabel(_LEVEL_LABEL, fontsize=9)
    plain_log_ticks(axes)


def plot_accuracy(paths: Sequence[Path], accuracy: Frame, data: str) -> None:
    column = "class_accuracy" if "class_accuracy" in accuracy else "state_accuracy"
    measure = "helix, strand or coil" if column == "class_accuracy" else "state"
    splits, styles = accuracy.split.unique(), looks(accuracy.method)
    size = width_for(len(splits)), max(4.2, 0.3 * len(styles))
    with drawing(paths, *size, f"Accuracy at each position: {data}") as figure:
        (panels,) = figure.subplots(1, len(splits), sharex=True, sharey=True, squeeze=False)
        for split, axes in zip(splits, panels, strict=True):
            rows = accuracy[accuracy.split == split].reset_index()
            for at, row in rows.iterrows():
                interval = row[f"{column}_low"], row[f"{column}_high"]
                axes.hlines(at, *interval, color=styles[row.method]["color"])
                axes.plot(row[column], at, ms=6, **styles[row.method])
            axes.axvline(rows[column][0], color=GREY, linestyle=":")
            axes.set_yticks(rows.index, rows.method.map(method_name))
            axes.set(title=split_title(split), xlabel=f"Correct {measure}, %")
            axes.grid(color="0.92")
            axes.set_axisbelow(True)
        panels[0].invert_yaxis()
