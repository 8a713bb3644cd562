"""The comparison under each variant, and which variants change a verdict."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from hmmseg.study.dataframes import Frame, read_splits
from hmmseg.study.names import BAYESIAN
from hmmseg.study.paper.claims import UNTESTED, Claim

MAIN = "main"
NOT_VARIED = "not varied"
Changes = Mapping[str, Mapping[str, Any]]
# What a change of each setting is called; a key with a value goes before the key alone.
_WORDS = {
    "min_helix": "helices of {} or more",
    "min_helix 1": "helices of any length",
    "min_strand 1": "strands of any length",
    "min_strand": "strands of {} or more",
    "sources": "chains from {} only",
    "sources flip": "chains from FLIP only",
    "near_duplicate_share": "near-duplicates dropped from a share of {}",
    "near_duplicate_share none": "near-duplicates kept",
    "unresolved coil": "unresolved residues as coil",
    "unresolved drop": "fully resolved chains only",
    "split_seed": "chains drawn with seed {}",
    "train_size": "{} training chains",
    "starts": "{} starts",
    "prior": "the {} prior",
    "chains": "{} simulated chains",
    "median": "a median length of {}",
    "sigma": "a spread of log lengths of {}",
    "minimum": "lengths of {} or more",
    "transition_concentration": "other variation of the transitions",
    "emission_concentration": "other variation of the emissions",
}


def read_variants(paths: Sequence[Path], changes: Changes) -> Frame:
    """From the files of each split of the main run, then of each variant in turn."""
    names = [MAIN, *changes]
    size = len(paths) // len(names)
    return pd.concat(
        (
            read_splits(paths[size * at : size * (at + 1)]).assign(variant=name)
            for at, name in enumerate(names)
        ),
        ignore_index=True,
    )


def describe(change: Mapping[str, Any] | None) -> str:
    """As the config has it; None is the main run."""
    if not change:
        return "the main run" if change is None else "only fewer starts"
    return "; ".join(
        describe(value) if isinstance(value, Mapping) else f"{key} {_value(value)}"
        for key, value in change.items()
    )


def in_words(changes: Changes) -> dict[str, str]:
    """What a reader is told of each variant, who knows neither its name nor the config's keys."""

    def words(change: Mapping[str, Any]) -> str:
        return " and ".join(
            words(value)
            if isinstance(value, Mapping)
            else (_WORDS.get(f"{key} {_value(value)}") or _WORDS[key]).format(_value(value))
            for key, value in change.items()
        )

    return {MAIN: describe(None)} | {
        name: words(c) or "fewer starts" for name, c in changes.items()
    }


def _value(value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(map(_value, value))
    return "none" if value is None else f"{value:g}" if isinstance(value, float) else str(value)


def leads(goodness: Frame, counts: Frame, changes: Changes) -> Frame:
    """For each variant, split and c: sEM, VB and the constant path.

    ``shift`` is how far the lead over the frequentist path is from that of the main run.
    """
    place = ["variant", "split", "c"]
    level = goodness[goodness.method == "viterbi"].set_index(place).sum_percent
    rows = goodness[goodness.method.isin([*BAYESIAN, "constant"])].join(
        level.rename("viterbi_percent"), on=place
    )
    sizes = counts.groupby(["variant", "split"]).chains.first().astype(int)
    main = rows[rows.variant == MAIN].set_index(["split", "c", "method"]).over_viterbi
    rows = rows.join(sizes, on=["variant", "split"]).join(main.rename("main"), on=main.index.names)
    rows = rows.assign(
        change=[describe(changes.get(name)) for name in rows.variant],
        shift=(rows.over_viterbi - rows.main).round(8),
    )
    first = [
        "variant",
        "change",
        "split",
        "chains",
        "c",
        "method",
        "viterbi_percent",
        "sum_percent",
    ]
    last = [name for name in rows if name.startswith("over_constant")]
    middle = [name for name in rows if name.startswith("over_") and name not in last]
    return rows[[*first, *middle, "shift", *last]].round(8)


def effect_of_fewer_starts(rows: Frame) -> tuple[float, float] | None:
    """The largest shift of a lead by the starts alone: in points, and in half-intervals."""
    keys = ["split", "c", "method"]
    fewer = rows[rows.change == describe({})].merge(
        rows[rows.variant == MAIN], on=keys, suffixes=("", "_main")
    )
    if fewer.empty:
        return None
    shifts, half = (
        fewer["shift"].abs(),
        (fewer.over_viterbi_high_main - fewer.over_viterbi_low_main) / 2,
    )
    return float(shifts.max()), float((shifts / half).fillna(0).max())


def standing(claim: Claim, by_variant: Mapping[str, Sequence[Claim]]) -> dict[str, str]:
    """In how many variants the verdict is the same, and what it becomes in the others."""
    verdicts = {
        name: other.verdict
        for name, claims in by_variant.items()
        for other in claims
        if other.claim == claim.claim and other.verdict != UNTESTED
    }
    if not verdicts:
        return {"Stands in": NOT_VARIED, "Changed by": ""}
    changed: dict[str, list[str]] = {}
    for name, verdict in verdicts.items():
        if verdict != claim.verdict:
            changed.setdefault(verdict, []).append(name)
    same = list(verdicts.values()).count(claim.verdict)
    causes = "; ".join(f"{verdict} with {', '.join(names)}" for verdict, names in changed.items())
    return {"Stands in": f"{same} of {len(verdicts)}", "Changed by": causes}
