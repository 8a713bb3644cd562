"""The figures of what goes beyond the paper."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes

from hmmseg.model.concentration import LARGEST
from hmmseg.plots.style import BLACK, GREY, drawing
from hmmseg.study.dataframes import Frame
from hmmseg.study.looks import look, plain_log_ticks
from hmmseg.study.names import METHOD_NAMES, PRIOR_NAMES, SPLIT_NAMES, short_number
from hmmseg.study.paper.figures.panels import C_LABEL, LEAD_LABEL, plot_against

_LEVEL_LABEL = "True concentration (inf: all chains alike)"


def _plot_leads(axes: Axes, goodness: Frame, key: str) -> None:
    plot_against(axes, goodness[goodness.method != "viterbi"], key, "over_viterbi")
    axes.axhline(0, color=BLACK, linewidth=0.9)


def plot_prior_goodness(paths: Sequence[Path], goodness: Frame, data: str) -> None:
    splits = goodness.split.unique()
    with drawing(paths, 11.4, 4.2, f"Goodness under each prior: {data}") as figure:
        (panels,) = figure.subplots(1, len(splits), sharey=True, squeeze=False)
        for split, axes in zip(splits, panels, strict=True):
            _plot_leads(axes, goodness[goodness.split == split], "c")
            axes.set_title(SPLIT_NAMES[split].capitalize())
            axes.set_xlabel(C_LABEL, fontsize=9)
        panels[0].set_ylabel(LEAD_LABEL)
        figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)


def plot_control(paths: Sequence[Path], control: Frame, concentrations: Frame) -> None:
    """Above, who leads by the truth and by the paper's criterion; below, the fitted priors."""
    criteria = control.criterion.unique()
    title = "When does the Bayesian path really win? (simulated data)"
    with drawing(paths, 11.4, 7.8, title) as figure:
        above, below = figure.subfigures(2, 1, squeeze=False, height_ratios=[5, 4]).flat
        (panels,) = above.subplots(1, len(criteria), sharey=True, squeeze=False)
        for criterion, axes in zip(criteria, panels, strict=True):
            _plot_leads(axes, control[control.criterion == criterion], "level")
            axes.set_title(f"Scored by {criterion}")
            axes.set_xlabel(_LEVEL_LABEL, fontsize=9)
        panels[0].set_ylabel(LEAD_LABEL)
        above.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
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
    splits = accuracy.split.unique()
    with drawing(paths, 11.4, 4.2, f"Accuracy at each position: {data}") as figure:
        (panels,) = figure.subplots(1, len(splits), sharex=True, sharey=True, squeeze=False)
        for split, axes in zip(splits, panels, strict=True):
            rows = accuracy[accuracy.split == split].reset_index()
            for at, row in rows.iterrows():
                interval = row[f"{column}_low"], row[f"{column}_high"]
                axes.hlines(at, *interval, color=look(row.method)["color"])
                axes.plot(row[column], at, ms=6, **look(row.method))
            axes.axvline(rows[column][0], color=GREY, linestyle=":")
            axes.set_yticks(rows.index, rows.method.map(METHOD_NAMES))
            axes.set(title=SPLIT_NAMES[split].capitalize(), xlabel=f"Correct {measure}, %")
            axes.grid(color="0.92")
            axes.set_axisbelow(True)
        panels[0].invert_yaxis()
