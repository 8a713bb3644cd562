"""A region of one record: its genes as arrows by reading frame, over their probabilities."""

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from hmmseg.arrays import Array
from hmmseg.errors import InputError, warn
from hmmseg.formats.called_genes.table import GeneTable
from hmmseg.plots import style

_USUAL_REGION = (1, 20_000)
_LEGIBLE_LENGTH = 200_000
_FRAMES = ("+1", "+2", "+3", "−1", "−2", "−3")
_COLOURS = {1: style.BLUE, -1: style.VERMILION}
_HALF_HEIGHT = 0.36
_HEAD, _NARROWEST_LABELLED = 0.008, 0.028  # as shares of the region's length


class GeneMap:
    """Picks its record out of the batches that pass, and draws it at the end.

    Args:
        path: The picture's file.
        record: The id to draw; by default the first record with a gene in the region.
        region: The first and the last position, counted from 1.
    """

    def __init__(self, path: Path, record: str | None, region: tuple[int, int] | None) -> None:
        style.check_format(path)
        self._path, self._record, self._region = path, record, region or _USUAL_REGION
        self._found: tuple[GeneTable, int] | None = None
        self._settled = False

    def consider(self, table: GeneTable) -> None:
        """Keep the record to draw, if it is among these."""
        if self._settled:
            return
        if self._record is None:
            (first, last), genes = self._region, table.genes
            fitting = genes["record"][(genes["end"] >= first) & (genes["start"] < last)].tolist()
            self._found = self._found or (table, int(table.lengths.argmax()))
        else:
            fitting = [table.ids.index(self._record)] if self._record in table.ids else []
        if fitting:
            self._found, self._settled = (table, fitting[0]), True

    def draw(self) -> None:
        """Write the picture.

        Raises:
            InputError: If no record had the id, or the record ends before the region.
        """
        if self._found is None:
            raise InputError(f"no record has the id {self._record!r}, so it cannot be drawn")
        table, record = self._found
        name, length = table.ids[record], int(table.lengths[record])
        first, last = self._region[0], min(self._region[1], length)
        if first > last:
            raise InputError(f"record {name!r} ends at {length:,}, before the region to draw")
        if last - first > _LEGIBLE_LENGTH:
            warn(f"{last - first + 1:,} positions are too many to see; choose a shorter --region")
        genes, numbers = _in_region(
            table.genes[table.genes["record"] == record], length, first, last
        )
        title = f"{name}, {first:,} to {last:,} (genetic code {table.codes[record]})"
        with style.drawing([self._path], 11.4, 4.6, title) as figure:
            arrows, chances = figure.subplots(2, sharex=True, height_ratios=[3, 2])
            for gene, number in zip(genes, numbers, strict=True):
                _draw_arrow(arrows, gene, number, first, last)
            arrows.set(ylim=(len(_FRAMES) - 0.4, -0.6), ylabel="Reading frame")
            arrows.set_yticks(range(len(_FRAMES)), _FRAMES)
            note = "An arrow is a gene, numbered as at the end of its id; a pale one is partial"
            arrows.set_title(note, loc="left", fontsize=9)
            arrows.axhline(2.5, color=style.GREY, linewidth=0.6)
            _draw_probabilities(chances, genes)
            chances.set(xlim=(first - 1, last), xlabel="Position")
            chances.ticklabel_format(axis="x", style="plain", useOffset=False)
            keys = {
                "Probability of the gene": {},
                "Probability of its start, if the gene is right": {
                    "ls": "",
                    "marker": "o",
                    "mfc": "white",
                },
            }
            marks = [Line2D([], [], color=style.BLACK, **key) for key in keys.values()]  # type: ignore[arg-type]
            figure.legend(marks, list(keys), loc="outside lower center", ncols=2)


def _in_region(genes: Array, length: int, first: int, last: int) -> tuple[Array, Array]:
    """A gene across the origin shows at both ends of its record."""
    crossing = np.flatnonzero(genes["end"] > length)
    again = genes[crossing]
    again["start"] -= length
    again["end"] -= length
    numbers, genes = np.append(np.arange(len(genes)), crossing) + 1, np.append(genes, again)
    shown = (genes["end"] >= first) & (genes["start"] < last)
    return genes[shown], numbers[shown]


def _draw_arrow(axes: Axes, gene: Any, number: int, first: int, last: int) -> None:
    start, end, strand = int(gene["start"]), int(gene["end"]), int(gene["strand"])
    lane, (tail, tip) = start % 3 + 3 * (strand < 0), (start, end)[::strand]
    neck = tip - strand * min(_HEAD * (last - first), (end - start) / 2)
    heights = lane + _HALF_HEIGHT * np.array([-1, -1, 0, 1, 1])
    partial = gene["partial_left"] or gene["partial_right"]
    axes.fill([tail, neck, tip, neck, tail], heights, fc=_COLOURS[strand], alpha=1 - 0.55 * partial)
    left, right = max(start, first), min(end, last)
    if right - left > _NARROWEST_LABELLED * (last - first):
        look: dict[str, Any] = {"ha": "center", "va": "center", "fontsize": 8}
        axes.text((left + right) / 2, lane, str(number), c="black" if partial else "white", **look)


def _draw_probabilities(axes: Axes, genes: Array) -> None:
    for strand, colour in _COLOURS.items():
        own = genes[genes["strand"] == strand]
        axes.hlines(own["probability"], own["start"], own["end"], colour, linewidth=2)
        begun = own[~own["partial_left" if strand > 0 else "partial_right"]]
        places = begun["start" if strand > 0 else "end"]
        axes.plot(places, begun["start_probability"], "o", color=colour, mfc="white")
    axes.set(ylim=(0, 1.07), yticks=[0, 0.5, 1], ylabel="Probability")
    axes.grid(axis="y", color="#EEEEEE")
