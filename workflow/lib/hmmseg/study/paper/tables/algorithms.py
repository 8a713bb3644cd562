"""The eight tables of the paper's Example 1, and the sparseness of the emission counts."""

import math
from collections.abc import Iterator

from hmmseg.study.dataframes import Frame
from hmmseg.study.names import CASE_NAMES, column_name, fixed
from hmmseg.study.paper.claims import SAME_LOG_JOINT
from hmmseg.study.table import Table

_FREQUENCY = "in_state_"


def case_tables(cases: Frame, chain_id: str) -> Iterator[Table]:
    """The paper's values are shown where ``cases`` has them, as ``<column>_paper``."""
    for case, rows in cases.groupby("case", sort=False):
        first = rows.iloc[0]
        setting = (
            f"case {case}, {CASE_NAMES[case]}; chain {chain_id}, "
            f"n = {first.n:.0f}, N1 = {first.N1:.4g}, M1 = {first.M1:.4g}"
        )
        priors = [methods for _, methods in rows.groupby(["N", "M"], sort=False)]
        yield Table(f"scores_{case}", "scores", f"Best values: {setting}", [*map(_scores, priors)])
        yield Table(f"paths_{case}", "paths", f"Best paths: {setting}", [*map(_paths, priors)])


def _column(method: str) -> str:
    return "Viterbi" if method == "viterbi" else column_name(method)


def _has_paper(row: Frame) -> bool:
    return "log_joint_paper" in row and row.method not in ("search", "constant")


def _score(row: Frame, best: float, end: str = "") -> str:
    value, distinct = row[f"log_joint{end}"], row[f"distinct{end}"]
    text = fixed(value)
    if row.method == "search":
        text += f" ({value - best:+z.2f})"
    elif row.method != "constant" and value > best - SAME_LOG_JOINT:
        text += "*"
    if not math.isnan(distinct):
        text += f" ({distinct:.0f}) [{row[f'iterations{end}']:.0f}]"
    return text


def _scores(methods: Frame) -> dict[str, str]:
    (_, best), *_ = methods[methods.is_best == 1].iterrows()
    cells = {"N": best.N, "M": best.M}
    for _, row in methods.iterrows():
        cells[_column(row.method)] = _score(row, best.log_joint)
        if _has_paper(row):
            cells[f"{_column(row.method)}, paper"] = _score(
                row, methods.log_joint_paper.max(), "_paper"
            )
    return cells | {"Runs capped": fixed(methods.capped.sum(), 0)}


def _paths(methods: Frame) -> dict[str, str]:
    (_, best), *_ = methods[methods.is_best == 1].iterrows()
    cells = {"N": best.N, "M": best.M}
    for _, row in methods.iterrows():
        cells[_column(row.method)] = fixed(row.differences, 0)
        if _has_paper(row):
            cells[f"{_column(row.method)}, paper"] = fixed(row.differences_paper, 0)
    counts = [name for name in methods if name.startswith(_FREQUENCY) and "_paper" not in name]
    for name in *counts, "blocks":
        title = name.replace(_FREQUENCY, "State ").replace("blocks", "Blocks")
        cells[title] = fixed(best[name], 0)
        if f"{name}_paper" in best:
            cells[f"{title}, paper"] = fixed(best[f"{name}_paper"], 0)
    return cells


def sparseness_table(cases: Frame, published: Frame) -> Table:
    best = cases[(cases.case == "1b") & (cases.N == "20n") & (cases.is_best == 1)]
    paper = published.set_index("M").add_suffix("_paper")
    rows = [
        {
            "M": row.M,
            "Zeros": fixed(row.zeros, 0),
            "Zeros, paper": fixed(row.zeros_paper, 0),
            "Entropy": fixed(row.entropy),
            "Entropy, paper": fixed(row.entropy_paper),
        }
        for _, row in best.join(paper, on="M").iterrows()
    ]
    return Table("sparseness", "sparseness", "Emission counts of the best path in case 1b", rows)
