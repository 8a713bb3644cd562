"""The tables of the study of the gene finder."""

from hmmseg.study.dataframes import Frame
from hmmseg.study.finder.scores import OURS, PEER, WRONG_STARTS
from hmmseg.study.names import fixed
from hmmseg.study.table import Table, with_interval

METHODS = {
    "long_frames": "Long open frames",
    "unadapted": "hmmseg, not adapting",
    OURS: "hmmseg",
    PEER: "Pyrodigal",
}
ENOUGH_CALLS = 200  # in a tenth of probability, for its share to be judged
_TRIALS = {"genomes": "Test genomes", "with_plasmids": "With their plasmids", "phages": "Phages"}
_MEASURES = {
    "f1_stop": "F1 by stop",
    "f1_both": "F1 by both ends",
    "precision": "precision",
    "recall": "recall",
    WRONG_STARTS: "verified starts wrong or missed",
}


def trial_name(trial: str) -> str:
    return _TRIALS.get(trial) or f"Contigs of {int(trial.removeprefix('contigs_')) / 1000:g} kb"


def row_name(trial: str, measure: str) -> str:
    return f"{trial_name(trial)}, {_MEASURES[measure]}"


def _groups(summary: Frame) -> list[tuple[str, int, Frame]]:
    """For each trial and measure: its name, the digits to show, and the rows by method."""
    return [
        (row_name(trial, measure), int(measure != WRONG_STARTS), rows.set_index("method"))
        for (trial, measure), rows in summary.groupby(["trial", "measure"], sort=False)
    ]


def headline_rows(summary: Frame) -> Frame:
    """F1 by stop for the main trials, the starts of whole genomes, and any lead of Pyrodigal."""
    f1 = summary.measure.str.startswith("f1")
    main = (summary.measure == "f1_stop") & (summary.trial != "with_plasmids")
    main |= (summary.trial == "genomes") & (f1 | (summary.measure == WRONG_STARTS))
    behind = f1 & (summary.method == PEER) & (summary.lead < 0)
    return summary[main | behind.groupby([summary.trial, summary.measure]).transform("any")]


def headline(summary: Frame, verified: int) -> Table:
    rows = [
        {"Test": name if digits else f"Wrong or missed of {verified:,} verified starts"}
        | {title: fixed(by.value[method], digits) for method, title in METHODS.items()}
        | {"Lead over Pyrodigal": with_interval(by.loc[PEER], "lead", digits)}
        for name, digits, by in _groups(headline_rows(summary))
    ]
    return Table("headline", "finder_headline", "The main figures", rows)


def markdown(table: Table) -> str:
    rule = ["---", *["---:"] * (len(table.header) - 1)]
    return "".join(f"| {' | '.join(row)} |\n" for row in [table.header, rule, *table.cells])


def means(summary: Frame) -> Table:
    rows = [
        {"Test": name, "Genomes": f"{by.genomes[OURS]:.0f}"}
        | {
            title: with_interval(by.loc[method], "value", digits)
            for method, title in METHODS.items()
        }
        for name, digits, by in _groups(summary)
    ]
    return Table("means", "finder_means", "Every measure, with its interval", rows)


def leads(summary: Frame) -> Table:
    rows = []
    for name, digits, by in _groups(summary[~summary.measure.isin(["precision", "recall"])]):
        row = {"Test": name}
        for method in [method for method in METHODS if method != OURS]:
            row[f"Lead over: {METHODS[method]}"] = with_interval(by.loc[method], "lead", 2 * digits)
        counts = f"{by.ahead[PEER]:.0f} / {by.behind[PEER]:.0f} of {by.genomes[PEER]:.0f}"
        rows.append(row | {"Genomes ahead of / behind Pyrodigal": counts})
    return Table("leads", "finder_leads", "The lead of hmmseg", rows)


def by_genome(scores: Frame) -> list[Table]:
    tables = []
    for trial, own in scores.groupby("trial", sort=False):
        rows = []
        for genome, group in own.groupby("genome", sort=False):
            by = group.set_index("method")
            row = {"Genome": genome.replace("_", " "), "Genes": f"{by.annotated[OURS]:,.0f}"}
            row["Code: true"], row["Code: found"] = (fixed(by.code[m], 0) for m in (PEER, OURS))
            shown = {"f1_stop": "By stop", "f1_both": "By both ends"}
            if own.verified.any():
                shown[WRONG_STARTS] = "Wrong starts"
                row["Verified starts"] = fixed(by.verified[OURS], 0)
            for measure, title in shown.items():
                for method in OURS, PEER:
                    digits = int(measure != WRONG_STARTS)
                    row[f"{title}: {METHODS[method]}"] = fixed(by[measure][method], digits)
            rows.append(row)
        tables.append(Table(f"each_{trial}", "finder_by_genome", trial_name(trial), rows))
    return tables


def calibration(tenths: Frame) -> Table:
    rows = [
        {
            "Test": trial_name(row["trial"]),
            "Probability of the": row["kind"],
            "Tenth": f"{row['from']:.1f} to {row['from'] + 0.1:.1f}",
            "Calls": f"{row['calls']:,.0f}",
            "Mean probability": fixed(row["probability"]),
            "Share right": with_interval(row, "share"),
            "Difference": fixed(row["share"] - row["probability"]),
        }
        for row in tenths.to_dict("records")
    ]
    return Table("calibration", "finder_calibration", "Probabilities by tenths", rows)


def largest_gaps(tenths: Frame) -> list[dict[str, str]]:
    """For each kind of probability, the well-filled tenth whose share is furthest from it."""
    filled = tenths[tenths.calls >= ENOUGH_CALLS]
    gaps = (filled.share - filled.probability).abs()
    return list(map(dict, calibration(filled.loc[gaps.groupby(filled.kind).idxmax()]).rows))
