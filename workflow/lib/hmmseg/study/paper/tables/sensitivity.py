"""The variants as tables."""

from hmmseg.study.dataframes import Frame
from hmmseg.study.names import BASELINES, column_name, fixed, short_number
from hmmseg.study.table import LEAD_TABLES, Table, with_interval


def shown_c(leads: Frame) -> list[float]:
    """The two smallest values of c that every variant has."""
    variants = leads.groupby("c").variant.nunique()
    return sorted(variants.index[variants == variants.max()])[1::-1]


def lead_table(leads: Frame, rival: str = "viterbi") -> Table:
    shown = leads[leads.c.isin(shown_c(leads)) & (leads.method != rival)]
    shown = shown.sort_values("method", key=lambda names: names == "constant", kind="stable")
    rows = [
        {"Split": split, "Variant": variant, "Test chains": str(found.chains.iloc[0])}
        | {
            f"{column_name(row.method)}, c = {short_number(row.c)}": with_interval(
                row, f"over_{rival}"
            )
            for _, row in found.iterrows()
        }
        for split, variants in shown.groupby("split", sort=False)
        for variant, found in variants.groupby("variant", sort=False)
    ]
    name = f"variant_{LEAD_TABLES[rival]}"
    return Table(name, name, f"Lead over {BASELINES[rival]} in each variant", rows)


def level_table(leads: Frame, concentrations: Frame, paper: tuple[Frame, Frame] | None) -> Table:
    """``paper`` is the published goodness and concentrations."""
    c, state = shown_c(leads)[-1], concentrations.state.min()

    def cells(levels: Frame, priors: Frame) -> dict[str, str]:
        level, first = levels[levels.c == c], priors[priors.state == state]
        return {
            f"Frequentist, {row.split}": fixed(row.viterbi_percent, 1)
            for _, row in level.iterrows()
        } | {f"N({state}), {row.split}": fixed(row.N, 0) for _, row in first.iterrows()}

    rows = [
        {"Variant": variant, "Change": found.change.iloc[0]}
        | cells(found, concentrations[concentrations.variant == variant])
        | {
            f"Constant, {row.split}": fixed(row.sum_percent, 1)
            for _, row in found[(found.c == c) & (found.method == "constant")].iterrows()
        }
        for variant, found in leads.groupby("variant", sort=False)
    ]
    if paper and paper[0].split.isin(leads.split).any():
        goodness, priors = (frame[frame.split.isin(leads.split)] for frame in paper)
        levels = goodness[goodness.method == "viterbi"].rename(
            columns={"sum_percent": "viterbi_percent"}
        )
        rows.append({"Variant": "paper", "Change": ""} | cells(levels, priors))
    title = f"The baselines' goodness at c = {short_number(c)}, and N({state}), in each variant"
    return Table("variant_levels", "variant_levels", title, rows)
