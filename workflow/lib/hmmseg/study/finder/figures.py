"""The figures of the study of the gene finder."""

from collections.abc import Sequence
from pathlib import Path

from matplotlib.ticker import FixedLocator

from hmmseg.plots.style import BLUE, GREEN, GREY, ORANGE, PURPLE, SKY, VERMILION, drawing
from hmmseg.study.dataframes import Frame
from hmmseg.study.finder.scores import OURS, PEER
from hmmseg.study.finder.tables import ENOUGH_CALLS, METHODS, trial_name
from hmmseg.study.names import fixed

_COLOURS = (BLUE, SKY, ORANGE, VERMILION, PURPLE, GREEN)
_TICKS = (0, 1, 2, 5, 10, 20, 50)
_MARKERS = "os^vDP"


def plot_leads(paths: Sequence[Path], scores: Frame, summary: Frame) -> None:
    """Each genome's F1 less Pyrodigal's, with and without adapting, and hmmseg's mean lead."""
    trials = list(scores.trial.unique())
    with drawing(
        paths, 11, 1.6 + 0.62 * len(trials), "Lead over Pyrodigal, in points of F1"
    ) as figure:
        panels = figure.subplots(1, 2, sharey=True)
        for axes, measure, title in zip(
            panels, ("f1_stop", "f1_both"), ("By stop", "By both ends"), strict=True
        ):
            table = scores.pivot(index=["trial", "genome"], columns="method", values=measure)
            rows = table.index.get_level_values("trial").map(trials.index)
            for method, shift, colour in (OURS, -0.02, BLUE), ("unadapted", 0.22, GREY):
                label = f"A genome: {METHODS[method]}"
                differences = table[method] - table[PEER]
                axes.plot(differences, rows + shift, "o", color=colour, alpha=0.55, label=label)
            mean = summary[(summary.measure == measure) & (summary.method == PEER)]
            at = mean.trial.map(trials.index) - 0.26
            axes.hlines(at, mean.lead_low, mean.lead_high, "black")
            axes.plot(mean.lead, at, "kD", label="Mean of hmmseg, and 95% interval")
            axes.axvline(0, color=GREEN, zorder=1.8)
            axes.set_xscale("symlog", linthresh=2, linscale=1.2)
            axes.xaxis.set_major_locator(FixedLocator([*_TICKS, *(-tick for tick in _TICKS[1:])]))
            axes.xaxis.set_major_formatter(lambda value, _: fixed(value, 0))
            axes.set(title=title, xlabel="← Pyrodigal is ahead      hmmseg is ahead →")
            axes.margins(x=0.05)
            axes.grid(axis="x", color="0.92")
        panels[0].set_yticks(range(len(trials)), map(trial_name, trials))
        panels[0].invert_yaxis()
        figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)


def plot_calibration(paths: Sequence[Path], tenths: Frame) -> None:
    trials, kinds = list(tenths.trial.unique()), list(tenths.kind.unique())
    with drawing(paths, 11, 4.6, "Do the probabilities hold on unseen genomes?") as figure:
        panels = figure.subplots(1, len(kinds), sharey=True, squeeze=False)[0]
        for axes, kind in zip(panels, kinds, strict=True):
            axes.fill_between([0, 1], [-0.1, 0.9], [0.1, 1.1], color="0.93", lw=0)
            axes.plot([0, 1], [0, 1], color=GREY, lw=0.8)
            for trial, rows in tenths[tenths.kind == kind].groupby("trial", sort=False):
                at = trials.index(trial) % len(_COLOURS)
                style = {"color": _COLOURS[at], "marker": _MARKERS[at], "ms": 6, "ls": ""}
                full, thin = rows[rows.calls >= ENOUGH_CALLS], rows[rows.calls < ENOUGH_CALLS]
                axes.plot(full.probability, full.share, label=trial_name(trial), **style)
                axes.plot(thin.probability, thin.share, mfc="none", alpha=0.5, **style)
            axes.set(xlim=(0, 1.02), ylim=(0, 1.02), xlabel="Mean probability in the tenth")
            axes.set_title(f"{kind.capitalize()}s")
        panels[0].set_ylabel("Share of the calls that are right")
        title = f"Hollow: fewer than {ENOUGH_CALLS} calls. The band is 0.1 to either side"
        legend = panels[0].get_legend_handles_labels()
        figure.legend(*legend, loc="outside lower center", ncols=len(trials), title=title)
