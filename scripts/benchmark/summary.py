"""The contests as a Markdown table and as a figure."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from hmmseg.study.figures import style
from hmmseg.study.names import METHOD_NAMES

Row = Mapping[str, Any]
_NAMES = METHOD_NAMES | {"em": "EM", "viterbi": "Viterbi"}
_LINES = {"hmmlearn": "-", "dynamax": "--", "scalar": ":"}


def _grouped(rows: Sequence[Row], *keys: str) -> dict[tuple[Any, ...], list[Row]]:
    groups: dict[tuple[Any, ...], list[Row]] = {}
    for row in rows:
        groups.setdefault(tuple(row[key] for key in keys), []).append(row)
    return groups


def _starts(count: int) -> str:
    return "1 start" if count == 1 else f"{count:,} starts"


def markdown(rows: Sequence[Row]) -> str:
    """A cell is hmmseg's ns and its speed as a multiple of the peer's, bold where it loses."""
    lines = []
    for (starts,), block in _grouped(rows, "starts").items():
        lengths = [f"n = {length:,}" for (length,) in _grouped(block, "length")]
        header = ["Model", f"Method, {_starts(starts)}", "Peer", *lengths]
        lines += [header, ["---"] * 3 + ["---:"] * len(lengths)]
        for (model, method, peer), found in _grouped(block, "model", "method", "peer").items():
            lines.append([model, _NAMES[method], peer, *map(_cell, found)])
        lines.append([])
    return "\n".join(f"| {' | '.join(cells)} |" if cells else "" for cells in lines)


def _cell(row: Row) -> str:
    ns, ratio = (
        f"{v:.{0 if v >= 20 else 1 if v >= 2 else 2}f}" for v in (row["hmmseg_ns"], row["ratio"])
    )
    return f"{ns} (**{ratio}×**)" if row["ratio"] < 1 else f"{ns} ({ratio}×)"


def plot(path: Path, rows: Sequence[Row]) -> None:
    rows = [row for row in rows if row["method"] in ("em", "vb", "sem")]
    panels, models = _grouped(rows, "starts", "model"), len(_grouped(rows, "model"))
    title = "How many times as fast as each peer, on one core (simulated chains)"
    with style.drawing([path], 11.4, 6.4, title) as figure:
        grid = figure.subplots(len(panels) // models, models, sharey="row", squeeze=False)
        for ((starts, model), found), axes in zip(panels.items(), grid.flat, strict=True):
            for (method, peer), line in _grouped(found, "method", "peer").items():
                at, ratios = [f"{r['length']:,}" for r in line], [r["ratio"] for r in line]
                label = f"{_NAMES[method]} against {peer}"
                axes.plot(at, ratios, ls=_LINES[peer], label=label, **style.look(method))
            axes.axhline(1, color=style.BLACK, linewidth=0.9)
            axes.set(yscale="log", xlabel="Length", title=f"{model} states, {_starts(starts)}")
            style.plain_log_ticks(axes)
        for axes in grid[:, 0]:
            axes.set_ylabel("Peer's time / hmmseg's")
        figure.legend(*grid[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
