"""The tables of the paper's Example 2, with ours and the published values side by side."""

from collections.abc import Iterator

from hmmseg.study.dataframes import Frame
from hmmseg.study.names import METHOD_NAMES, SPLIT_NAMES, fixed, short_number
from hmmseg.study.table import Table, with_interval


def goodness_tables(goodness: Frame) -> Iterator[Table]:
    for split, rows in goodness.groupby("split", sort=False):
        leads = rows[rows.method != "viterbi"]
        for kind, title, cells in [
            ("sums", "Summed goodness", _by_c(rows, "sum_percent", 2)),
            ("ratios", "Mean ratio of goodness", _by_c(rows, "mean_ratio", 4)),
            ("leads", "Lead over the frequentist path", _by_c(leads, "over_viterbi", 2)),
        ]:
            yield Table(f"{kind}_{split}", kind, f"{title}, {SPLIT_NAMES[split]}", cells)


def _by_c(goodness: Frame, column: str, digits: int) -> list[dict[str, str]]:
    rows = []
    for c, methods in goodness.groupby("c", sort=False):
        cells = {"c": short_number(c)}
        for _, row in methods.iterrows():
            name = METHOD_NAMES[row.method].split(",")[0]
            cells[name] = with_interval(row, column, digits)
            cells[f"{name}, paper"] = fixed(row[f"{column}_paper"], digits)
        rows.append(cells)
    return rows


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
    ]
    return Table("concentrations", "concentrations", "Concentrations of the priors", rows)


def path_count_table(counts: Frame) -> Table:
    rows = [
        {
            "Split": row.split,
            "Method": METHOD_NAMES[row.method],
            "Chains": fixed(row.chains, 0),
            "Constant": fixed(row.constant, 0),
            "Constant, %": with_interval(row, "constant_percent", 1),
            "Constant, paper": fixed(row.constant_paper, 0),
            "Same as sEM": fixed(row.equals_sem, 0),
            "Same as sEM, paper": fixed(row.equals_sem_paper, 0),
            "Runs capped": fixed(row.capped, 0),
        }
        for _, row in counts.iterrows()
    ]
    return Table("path_counts", "path_counts", "Constant paths, and agreement with sEM", rows)
