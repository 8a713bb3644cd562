"""The contests as a Markdown table and as a figure."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from hmmseg.plots import style
from hmmseg.study.looks import look, plain_log_ticks
from page import NAMES, lines

Row = Mapping[str, Any]
_LINES = {"hmmlearn": "-", "dynamax": "--", "scalar": ":"}


def _grouped(rows: Sequence[Row], *keys: str) -> dict[tuple[Any, ...], list[Row]]:
    groups: dict[tuple[Any, ...], list[Row]] = {}
    for row in rows:
        groups.setdefault(tuple(row[key] for key in keys), []).append(row)
    return groups


def _with_start_kind(rows: Sequence[Row]) -> list[Row]:
    return [{**row, "kind": "one start" if row["starts"] == 1 else "many starts"} for row in rows]


def markdown(rows: Sequence[Row]) -> str:
    """A cell is hmmseg's ns and its speed as a multiple of the peer's, bold where it loses."""
    tables = []
    for (kind,), block in _grouped(_with_start_kind(rows), "kind").items():
        lengths = [f"n = {length:,}" for (length,) in _grouped(block, "length")]
        table = [
            ["Model", f"Method, {kind}", "Peer", *lengths],
            ["---"] * 3 + ["---:"] * len(lengths),
        ]
        for (model, method, peer), found in _grouped(block, "model", "method", "peer").items():
            table.append([model, NAMES[method], peer, *map(_cell, found)])
        tables.append(lines(table))
    return "\n".join(tables)


def _cell(row: Row) -> str:
    ns, ratio = (
        f"{v:.{0 if v >= 20 else 1 if v >= 2 else 2}f}" for v in (row["hmmseg_ns"], row["ratio"])
    )
    return f"{ns} (**{ratio}×**)" if row["ratio"] < 1 else f"{ns} ({ratio}×)"


def plot(path: Path, rows: Sequence[Row]) -> None:
    rows = [row for row in _with_start_kind(rows) if row["method"] in ("em", "vb", "sem")]
    panels, models = _grouped(rows, "kind", "model"), len(_grouped(rows, "model"))
    title = "How many times as fast as each peer, on one core (simulated chains)"
    with style.drawing([path], 11.4, 6.4, title) as figure:
        grid = figure.subplots(len(panels) // models, models, sharey="row", squeeze=False)
        for ((kind, model), found), axes in zip(panels.items(), grid.flat, strict=True):
            for (method, peer), line in _grouped(found, "method", "peer").items():
                at, ratios = [f"{r['length']:,}" for r in line], [r["ratio"] for r in line]
                label = f"{NAMES[method]} against {peer}"
                axes.plot(at, ratios, ls=_LINES[peer], label=label, **look(method))
            axes.axhline(1, color=style.BLACK, linewidth=0.9)
            axes.set(yscale="log", xlabel="Length", title=f"{model} states, {kind}")
            plain_log_ticks(axes)
        for axes in grid[:, 0]:
            axes.set_ylabel("Peer's time / hmmseg's")
        figure.legend(*grid[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
