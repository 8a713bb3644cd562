"""The tables of what goes beyond the paper."""

from hmmseg.study.dataframes import Frame
from hmmseg.study.names import METHOD_NAMES, PRIOR_NAMES, fixed, short_number
from hmmseg.study.paper.claims import SAME_LOG_JOINT
from hmmseg.study.table import Table, with_interval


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


def _leads(goodness: Frame) -> dict[str, str]:
    return {
        METHOD_NAMES[row.method]: with_interval(row, "over_viterbi")
        if row.method != "viterbi"
        else fixed(row.sum_percent)
        for _, row in goodness.iterrows()
    }


def prior_goodness_table(goodness: Frame) -> Table:
    rows = [
        {"Split": split, "c": short_number(c)} | _leads(methods)
        for (split, c), methods in goodness.groupby(["split", "c"], sort=False)
    ]
    return Table("prior_leads", "prior_leads", "Goodness of the paths under each prior", rows)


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


def control_table(control: Frame) -> Table:
    rows = [
        {"True concentration": short_number(level), "Scored by": criterion} | _leads(methods)
        for (level, criterion), methods in control.groupby(["level", "criterion"], sort=False)
    ]
    return Table(
        "control_leads_simulated", "control_leads", "Control experiment", rows, "simulated data"
    )


def _unmixed(splits: Frame) -> dict[str, str]:
    if "unmixed_percent" not in splits:
        return {}
    return {"Not mixed, %": fixed(splits.unmixed_percent.max(), 1)}


def accuracy_table(accuracy: Frame) -> Table:
    measures = {"class_accuracy": "Three classes", "state_accuracy": "States"}
    rows = [
        {"Method": METHOD_NAMES[method]}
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
