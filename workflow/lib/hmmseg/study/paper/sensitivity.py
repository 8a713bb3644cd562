"""The comparison under each variant, and which variants change a verdict."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from hmmseg.study.dataframes import Frame, read_splits
from hmmseg.study.paper.claims import UNTESTED, Claim

MAIN = "main"
NOT_VARIED = "not varied"
Changes = Mapping[str, Mapping[str, Any]]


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


def _value(value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(map(_value, value))
    return "none" if value is None else f"{value:g}" if isinstance(value, float) else str(value)


def leads(goodness: Frame, counts: Frame, changes: Changes) -> Frame:
    """A row for each variant, split, c and Bayesian method; ``shift`` is from the main lead."""
    place = ["variant", "split", "c"]
    level = goodness[goodness.method == "viterbi"].set_index(place).sum_percent
    rows = goodness[goodness.method.isin(["sem", "vb"])].join(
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
    return rows[[*first, *(name for name in rows if name.startswith("over_")), "shift"]].round(8)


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
