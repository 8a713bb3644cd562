"""A table of ready-made text, and its files."""

import json
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from hmmseg.io.files import write_text
from hmmseg.io.tsv import format_rows
from hmmseg.study.dataframes import Frame
from hmmseg.study.names import fixed

_LATEX = {sign: f"\\{sign}" for sign in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",  # after a line break, these would be read as its options
    "*": "{*}",
    "-": "-{}",
    "−": "$-$",
    "\n": " ",
}
_LONGEST_UNWRAPPED = 40
# How the name of a table of leads ends, for each baseline.
LEAD_TABLES = {"viterbi": "leads", "constant": "constant_leads"}


class Table(NamedTuple):
    """``kind`` names the caption that explains all tables of its kind."""

    name: str
    kind: str
    title: str
    rows: Sequence[Mapping[str, str]]
    data: str = ""  # where it comes from, if not from the corpus

    @property
    def header(self) -> list[str]:
        return list(dict.fromkeys(column for row in self.rows for column in row)) or ["No rows"]

    @property
    def cells(self) -> list[list[str]]:
        return [[row.get(column, "") for column in self.header] for row in self.rows]

    def without_paper(self) -> "Table":
        """For a corpus that the paper's values say nothing about."""
        rows = [
            {k: v for k, v in row.items() if not k.endswith(", paper") and k != "Source"}
            for row in self.rows
            if row.get("Source") != "paper"
        ]
        return self._replace(rows=rows)

    @property
    def is_prose(self) -> bool:
        return any(len(cell) > _LONGEST_UNWRAPPED for row in self.cells for cell in row)


def with_interval(row: Frame, column: str, digits: int = 2) -> str:
    value, low, high = (fixed(row[column + end], digits) for end in ("", "_low", "_high"))
    return value if value == "na" else f"{value} [{low}, {high}]"


def latex_text(text: str) -> str:
    return text.translate(str.maketrans(_LATEX))


def latex(table: Table, caption: str) -> str:
    """Needs the packages booktabs and graphicx."""
    columns = len(table.header)
    layout = f"p{{{0.9 / columns:.3f}\\linewidth}}" if table.is_prose else "r"
    head, *body = (
        " & ".join(map(latex_text, row)) + r" \\" for row in [table.header, *table.cells]
    )
    lines = [
        r"\begin{table}[htbp]\centering\scriptsize",
        rf"\caption{{{latex_text(caption)}}}",
        r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
        rf"\begin{{tabular}}{{{layout * columns}}}",
        *(r"\toprule", head, r"\midrule", *body, r"\bottomrule"),
        r"\end{tabular}}",
        r"\end{table}",
    ]
    return "\n".join(lines) + "\n"


def read_captions(files: Iterable[Path]) -> dict[str, str]:
    return {file.stem: " ".join(file.read_text("utf-8").split()) for file in files}


def save_tables(tables: Sequence[Table], index: Path, captions: Iterable[Path], data: str) -> None:
    """Write each as TSV and LaTeX beside ``index``, which holds them all for the report."""
    explanations = read_captions(captions)
    for table in tables:
        caption = f"{table.title} ({table.data or data}). {explanations[table.kind]}"
        write_text(index.with_name(f"{table.name}.tsv"), format_rows([table.header, *table.cells]))
        write_text(index.with_name(f"{table.name}.tex"), latex(table, caption))
    write_text(index, json.dumps([table._asdict() for table in tables], indent=1) + "\n")


def load_tables(index: Path) -> list[Table]:
    return [Table(**fields) for fields in json.loads(index.read_text("utf-8"))]
