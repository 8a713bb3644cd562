"""Rows as Markdown tables, and their places in docs/performance.md."""

import re
import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path

from hmmseg.io.files import read_text, write_text
from hmmseg.study.names import METHOD_NAMES
from workloads import ROOT

PAGE = ROOT / "docs/performance.md"
NAMES = METHOD_NAMES | {"em": "EM", "viterbi": "Viterbi"}
_HEADINGS = {
    "cpu_seconds": "CPU, s",
    "first_seconds": "First process, s",
    "four_seconds": "The four, s",
    "gain_nats": "Gain, nats",
    "hmmseg_ns": "hmmseg, ns",
    "later_seconds": "Later ones, s",
    "limit_ns": "Limit, ns",
    "mb": "Input, Mb",
    "peak_mb": "Peak, MB",
    "search_seconds": "Search, s",
    "seconds_per_gb": "Seconds for 1 Gb",
    "time_against_hmmseg": "Time / hmmseg's",
    "us_per_base": "µs a base",
    "wall_seconds": "Elapsed, s",
}


def lines(rows: Sequence[Sequence[str]]) -> str:
    return "".join(f"| {' | '.join(cells)} |\n" for cells in rows)


def table(rows: Sequence[Mapping[str, object]]) -> str:
    header = [_HEADINGS.get(key, key.replace("_", " ").capitalize()) for key in rows[0]]
    rules = ["---" if isinstance(value, str) else "---:" for value in rows[0].values()]
    return lines([header, rules, *([_cell(*item) for item in row.items()] for row in rows)])


def _cell(key: str, value: object) -> str:
    if isinstance(value, str):
        return NAMES.get(value, value) if key == "method" else value
    return f"{value:,}"


def update(name: str, text: str, figure: Path) -> None:
    """Replace what stands between the comments ``<!-- name -->`` and ``<!-- end -->``."""
    place = rf"(<!-- {name} -->\n).*?(?=<!-- end -->)"
    page, found = re.subn(place, lambda m: f"{m[1]}\n{text}\n", read_text(PAGE), flags=re.DOTALL)
    if found != 1:
        raise SystemExit(f"{PAGE} has {found} places for the table {name}")
    write_text(PAGE, page)
    if figure.exists():
        shutil.copy(figure, PAGE.parent)
