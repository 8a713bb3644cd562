"""The tables of the paper's Example 2, with ours and the published values side by side."""

from collections.abc import Iterator

from hmmseg.study.dataframes import Frame
from hmmseg.study.names import (
    BASELINES,
    SPLIT_NAMES,
    column_name,
    fixed,
    method_name,
    short_number,
    split_name,
)
from hmmseg.study.table import Table, with_interval

_PUBLISHED = ("viterbi", "sem", "vb", "em")


def goodness_tables(goodness: Frame) -> Iterator[Table]:
    for split, rows in goodness.groupby("split", sort=False):
        for kind, title, column, digits, left_out in [
            ("sums", "Summed goodness", "sum_percent", 2, ""),
            ("ratios", "Mean ratio of goodness", "mean_ratio", 4, ""),
            ("leads", f"Lead over {BASELINES['viterbi']}", "over_viterbi", 2, "viterbi"),
            (
                "constant_leads",
                f"Lead over {BASELINES['constant']}",
                "over_constant",
                2,
                "constant",
            ),
        ]:
            cells = _by_c(rows[rows.method != left_out], column, digits)
            yield Table(f"{kind}_{split}", kind, f"{title}, {split_name(split)}", cells)


def _by_c(goodness: Frame, column: str, digits: int) -> list[dict[str, str]]:
    rows = []
    for c, methods in goodness.groupby("c", sort=False):
        cells = {"c": short_number(c)}
        for _, row in methods.iterrows():
            name = column_name(row.method)
            cells[name] = with_interval(row, column, digits)
            if f"{column}_paper" in row and row.split in SPLIT_NAMES and row.method in _PUBLISHED:
                cells[f"{name}, paper"] = fixed(row[f"{column}_paper"], digits)
        rows.append(cells)
    return rows


def changing_table(changing: Frame) -> Table:
    rows = [
        {
            "Split": row.split,
            "c": short_number(row.c),
            "Method": method_name(row.method),
            "Chains": fixed(row.chains, 0),
            "Summed goodness": fixed(row.sum_percent),
            "Lead over frequentist": with_interval(row, "over_viterbi"),
            "Lead over constant": with_interval(row, "over_constant"),
            "Chains ahead of both": fixed(row.ahead, 0),
            "Chains behind either": fixed(row.behind, 0),
        }
        for _, found in changing.groupby(["split", "c"], sort=False)
        for _, row in found.iterrows()
    ]
    return Table("changing", "changing", "Leads on the chains whose path changes state", rows)


def concentration_table(concentrations: Frame) -> Table:
    rows = [
        {"Split": split, "Source": source}
        | {
            f"{symbol}({row.state})": fixed(row[symbol + suffix], 0)
            for symbol in "NM"
            for _, row in states.iterrows()
        }
        for split, states in concentrations.groupby("split", sort=False)
        for source, suffix in [("ours", ""), ("paper", "_paper")]
        if source == "ours" or split in SPLIT_NAMES
    ]
    return Table("concentrations", "concentrations", "Concentrations of the priors", rows)


def path_count_table(counts: Frame) -> Table:
    rows = [
        {
            "Split": row.split,
            "Method": method_name(row.method),
            "Chains": fixed(row.chains, 0),
            "Constant": fixed(row.constant, 0),
            "Constant, %": with_interval(row, "constant_percent", 1),
            "Constant, paper": fixed(row.constant_paper, 0),
            "Same as sEM": fixed(row.equals_sem, 0),
            "Same as sEM, paper": fixed(row.equals_sem_paper, 0),
            "Runs capped": fixed(row.capped, 0),
            "Impossible": fixed(row.impossible, 0),
        }
        for _, row in counts.iterrows()
    ]
    return Table("path_counts", "path_counts", "Constant paths, and agreement with sEM", rows)
