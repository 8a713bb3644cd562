"""The tables of what goes beyond the paper."""

from hmmseg.study.dataframes import Frame
from hmmseg.study.names import BASELINES, PRIOR_NAMES, column_name, fixed, method_name, short_number
from hmmseg.study.paper.claims import SAME_LOG_JOINT
from hmmseg.study.table import LEAD_TABLES, Table, with_interval


def estimator_table(concentrations: Frame) -> Table:
    rows = [
        {
            "Split": split,
            "State": state,
            "Positions per chain": fixed(p.positions_per_chain.iloc[0], 1),
        }
        | {
            f"{symbol}, {row.prior}": short_number(round(row[symbol]))
            for symbol in "MN"
            for _, row in p.iterrows()
        }
        for (split, state), p in concentrations.groupby(["split", "state"], sort=False)
    ]
    return Table("estimators", "estimators", "Concentrations by moments and by likelihood", rows)


def evidence_table(evidence: Frame) -> Table:
    rows = [
        {
            "Split": row.split,
            "Model": PRIOR_NAMES[row.prior],
            "Mean ln p(x, y)": with_interval(row, "log_joint", 1),
            "Lead over fixed parameters": with_interval(row, "over_fixed"),
            "Chains left out": fixed(row.impossible, 0),
        }
        for _, row in evidence.iterrows()
    ]
    return Table("evidence", "evidence", "Held-out evidence", rows)


def _leads(goodness: Frame, rival: str) -> dict[str, str]:
    """The rival's summed goodness, then the lead of each other method over it."""
    rival_first = goodness.sort_values("method", key=lambda names: names != rival, kind="stable")
    return {
        column_name(row.method): with_interval(row, f"over_{rival}")
        if row.method != rival
        else fixed(row.sum_percent)
        for _, row in rival_first.iterrows()
    }


def prior_goodness_table(goodness: Frame, rival: str = "viterbi") -> Table:
    rows = [
        {"Split": split, "c": short_number(c)} | _leads(methods, rival)
        for (split, c), methods in goodness.groupby(["split", "c"], sort=False)
    ]
    name = f"prior_{LEAD_TABLES[rival]}"
    return Table(name, name, f"Lead over {BASELINES[rival]} under each prior", rows)


def search_gains(cases: Frame) -> Frame:
    keys = ["case", "N", "M"]
    best = cases[cases.is_best == 1].set_index(keys).log_joint
    return cases[cases.method == "search"].set_index(keys).log_joint - best


def search_table(cases: Frame) -> Table:
    rows = [
        {
            "Case": case,
            "Rows": str(len(found)),
            "Rows improved": str((found > SAME_LOG_JOINT).sum()),
            "Mean gain": fixed(found.mean()),
            "Largest gain": fixed(found.max()),
            "At N, M": ", ".join(found.idxmax()[1:]) if found.max() > SAME_LOG_JOINT else "na",
        }
        for case, found in search_gains(cases).groupby("case", sort=False)
    ]
    return Table("search", "search", "What the search gains", rows)


def control_table(control: Frame, rival: str = "viterbi") -> Table:
    rows = [
        {"True concentration": short_number(level), "Scored by": criterion} | _leads(methods, rival)
        for (level, criterion), methods in control.groupby(["level", "criterion"], sort=False)
    ]
    kind, title = f"control_{LEAD_TABLES[rival]}", f"Control: lead over {BASELINES[rival]}"
    return Table(f"{kind}_simulated", kind, title, rows, "simulated data")


def _unmixed(splits: Frame) -> dict[str, str]:
    if "unmixed_percent" not in splits:
        return {}
    return {"Not mixed, %": fixed(splits.unmixed_percent.max(), 1)}


def accuracy_table(accuracy: Frame) -> Table:
    measures = {"class_accuracy": "Three classes", "state_accuracy": "States"}
    rows = [
        {
            "Method": "Baseline: one state throughout"
            if method == "constant"
            else method_name(method)
        }
        | {
            f"{name}, {row.split}": with_interval(row, column, 1)
            for column, name in measures.items()
            if column in accuracy
            for _, row in splits.iterrows()
        }
        | _unmixed(splits)
        for method, splits in accuracy.groupby("method", sort=False)
    ]
    return Table("accuracy", "accuracy", "Percentage of positions labelled correctly", rows)
