"""The figure of the gene study."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from hmmseg.plots.style import GREEN, drawing
from hmmseg.study.dataframes import Frame
from hmmseg.study.genomes.pieces import FINDERS, MEASURES, RIVAL, size_name
from hmmseg.study.looks import look

_SHOWN = ("path_accuracy", "strand_accuracy", "gene_f1")


def plot_gene_accuracy(paths: Sequence[Path], scores: Frame, means: Frame, data: str) -> None:
    sizes = list(means["size"].unique())
    with drawing(paths, 11.4, 4.8, f"Finding genes: {data}") as figure:
        panels = figure.subplots(1, len(_SHOWN))
        for axes, measure in zip(panels, _SHOWN, strict=True):
            for shift, method in zip(np.linspace(-0.3, 0.3, len(FINDERS)), FINDERS, strict=True):
                style = {"color": GREEN, "marker": "D"} if method == RIVAL else look(method)
                each, mean = scores[scores.method == method], means[means.method == method]
                dots, at = (rows["size"].map(sizes.index) + shift for rows in (each, mean))
                axes.plot(dots + 0.06, each[measure], ".", color=style["color"], alpha=0.45, ms=5)
                axes.vlines(at, mean[f"{measure}_low"], mean[f"{measure}_high"], style["color"])
                axes.plot(at, mean[measure], ls="", ms=6, label=FINDERS[method], **style)
            axes.set_xticks(range(len(sizes)), map(size_name, sizes))
            axes.set(title=MEASURES[measure], xlim=(-0.5, len(sizes) - 0.5))
            axes.set_ylim(top=100.5)
            axes.grid(axis="y", color="0.92")
        panels[0].set_ylabel("Percent (each panel has its own scale)")
        handles, labels = panels[-1].get_legend_handles_labels()
        title = "Mean and 95% interval; the small dots are the genomes"
        figure.legend(handles, labels, loc="outside lower center", ncols=len(labels), title=title)
