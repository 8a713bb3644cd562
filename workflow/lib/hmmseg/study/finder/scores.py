"""Calls against annotations: each genome's scores, their means, and calibration."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from hmmseg.evaluation.bootstrap import Bootstrap, estimate
from hmmseg.evaluation.measures import Row
from hmmseg.study.dataframes import Frame
from hmmseg.study.finder.trials import GENE, PLACE, SHORTEST_GENE, UNSCORED, VERIFIED

OURS, PEER = "hmmseg", "pyrodigal"
WRONG_STARTS = "wrong_starts"
MEASURES = ("f1_stop", "f1_both", "precision", "recall", WRONG_STARTS)
_STOP = ["genome", "piece", "strand", "stop"]
# For each kind of probability: its column, the calls that it is judged on, and its event.
_FORECASTS = {
    "gene": ("probability", None, "gene_stop"),
    "start": ("start_probability", "gene_stop", "gene_both"),
    "verified start": ("start_probability", "verified_stop", "verified_both"),
}


def read_intervals(path: Path) -> Frame:
    """A file of calls or of the truth, with the column ``stop``: the 3' end."""
    types = dict(zip(PLACE, [str, str, int, int, int], strict=True))
    missing = {name: ["na"] for name in ("probability", "start_probability")}
    rows = pd.read_csv(path, sep="\t", dtype=types, keep_default_na=False, na_values=missing)
    return rows.assign(stop=rows.end.where(rows.strand > 0, rows.start))


def judge(calls: Frame, truth: Frame) -> Frame:
    """The calls that count, and whether each has the stop, and both ends, of a known gene.

    Left out are short calls, and those with an unknown stop that lie mostly in an unscored stretch.
    """
    calls = calls[calls.end - calls.start >= SHORTEST_GENE].reset_index(drop=True)
    for kind in GENE, VERIFIED:
        known = truth[truth.kind == kind]
        for name, key in ("stop", _STOP), ("both", PLACE):
            calls[f"{kind}_{name}"] = calls.set_index(key).index.isin(known.set_index(key).index)
    pairs = calls[~calls.gene_stop].reset_index()
    pairs = pairs.merge(truth[truth.kind == UNSCORED], on=PLACE[:2], suffixes=("", "_of"))
    shared = np.minimum(pairs.end, pairs.end_of) - np.maximum(pairs.start, pairs.start_of)
    inside = calls.index.isin(pairs["index"][2 * shared > pairs.end - pairs.start])
    return calls.assign(counted=~inside)[~inside | calls.verified_stop]


def score_genomes(judged: Frame, truth: Frame) -> Iterator[Row]:
    """A row for each genome. Genes that share a stop are one gene, with several right starts."""
    for genome, known in truth.groupby("genome", sort=False):
        own = judged[judged.genome == genome]
        calls, verified = own[own.counted], int((known.kind == VERIFIED).sum())
        annotated = len(known[known.kind == GENE].drop_duplicates(_STOP))
        stops, both = (
            len(calls[calls[e]].drop_duplicates(_STOP)) for e in ("gene_stop", "gene_both")
        )
        yield {
            "genome": genome,
            "annotated": annotated,
            "called": len(calls),
            "f1_stop": _percent(2 * stops, annotated + len(calls)),
            "f1_both": _percent(2 * both, annotated + len(calls)),
            "precision": _percent(stops, len(calls)),
            "recall": _percent(stops, annotated),
            "verified": verified,
            WRONG_STARTS: verified - int(own.verified_both.sum()) if verified else None,
            "code": int(own.code.mode()[0]) if len(own) else None,
        }


def _percent(part: int, whole: int) -> float:
    return round(100 * part / max(whole, 1), 4)


def summarise(scores: Frame, bootstrap: Bootstrap) -> Iterator[Row]:
    """Means over genomes (for wrong starts, sums), and hmmseg's paired lead over each method."""
    for trial, rows in scores.groupby("trial", sort=False):
        methods = list(rows.method.unique())
        for measure in MEASURES:
            table = rows.pivot(index="genome", columns="method", values=measure)[methods].dropna()
            if table.empty:
                continue
            is_count = measure == WRONG_STARTS
            values = bootstrap.means(table.to_numpy()) * (len(table) if is_count else 1)
            better = -1 if is_count else 1
            for at, method in enumerate(methods):
                row: Row = {"trial": trial, "measure": measure, "method": method}
                row |= {"genomes": len(table)} | estimate("value", values[:, at])
                row |= estimate("lead", better * (values[:, methods.index(OURS)] - values[:, at]))
                leads = better * (table[OURS] - table[method])
                yield row | {"ahead": int((leads > 0).sum()), "behind": int((leads < 0).sum())}


def calibrate(judged: Frame, bootstrap: Bootstrap) -> Iterator[Row]:
    """For each tenth of probability, the share of calls that are right, pooled over the genomes."""
    for kind, (column, given, event) in _FORECASTS.items():
        calls = judged[judged[given or "counted"]]
        for tenth, rows in calls.groupby(np.minimum(10 * calls[column], 9).astype(int)):
            means = bootstrap.means(rows.groupby("genome")[event].agg(["sum", "size"]).to_numpy())
            row: Row = {"kind": kind, "from": tenth / 10, "calls": len(rows)}
            row["probability"] = round(rows[column].mean(), 6)
            yield row | estimate("share", means[:, 0] / means[:, 1])
