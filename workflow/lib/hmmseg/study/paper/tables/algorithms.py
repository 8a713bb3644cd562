"""The eight tables of the paper's Example 1, and the sparseness of the emission counts."""

import math
from collections.abc import Iterator

from hmmseg.study.dataframes import Frame
from hmmseg.study.names import CASE_NAMES, METHOD_NAMES, fixed
from hmmseg.study.paper.claims import SAME_LOG_JOINT
from hmmseg.study.table import Table

_COLUMN_NAMES = METHOD_NAMES | {"viterbi": "Viterbi"}
_FREQUENCY = "in_state_"


def case_tables(cases: Frame, chain_id: str) -> Iterator[Table]:
    for case, rows in cases.groupby("case", sort=False):
        first = rows.iloc[0]
        setting = (
            f"case {case}, {CASE_NAMES[case]}; chain {chain_id}, "
            f"n = {first.n:.0f}, N1 = {first.N1:.4g}, M1 = {first.M1:.4g}"
        )
        priors = [methods for _, methods in rows.groupby(["N", "M"], sort=False)]
        yield Table(f"scores_{case}", "scores", f"Best values: {setting}", [*map(_scores, priors)])
        yield Table(f"paths_{case}", "paths", f"Best paths: {setting}", [*map(_paths, priors)])


def _scores(methods: Frame) -> dict[str, str]:
    (_, best), *_ = methods[methods.is_best == 1].iterrows()
    cells = {"N": best.N, "M": best.M}
    for _, row in methods.iterrows():
        text = fixed(row.log_joint)
        if row.method == "search":
            text += f" ({row.log_joint - best.log_joint:+z.2f})"
        elif row.log_joint > best.log_joint - SAME_LOG_JOINT:
            text += "*"
        if not math.isnan(row.distinct):
            text += f" ({row.distinct:.0f}) [{row.iterations:.0f}]"
        cells[_COLUMN_NAMES[row.method]] = text
    return cells | {"Runs capped": fixed(methods.capped.sum(), 0)}


def _paths(methods: Frame) -> dict[str, str]:
    (_, best), *_ = methods[methods.is_best == 1].iterrows()
    states = [name.removeprefix(_FREQUENCY) for name in methods if name.startswith(_FREQUENCY)]
    return (
        {"N": best.N, "M": best.M}
        | {_COLUMN_NAMES[row.method]: fixed(row.differences, 0) for _, row in methods.iterrows()}
        | {f"State {state}": fixed(best[_FREQUENCY + state], 0) for state in states}
        | {"Blocks": fixed(best.blocks, 0)}
    )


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
