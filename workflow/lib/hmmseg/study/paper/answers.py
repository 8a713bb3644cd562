"""What a report opens with: the answer that its corpus can give."""

from collections.abc import Mapping
from typing import NamedTuple

from hmmseg.evaluation.measures import BASELINE
from hmmseg.study.dataframes import Frame
from hmmseg.study.names import PRIOR_NAMES, fixed, method_name, split_name
from hmmseg.study.paper.claims import FAILS, HOLDS, INCONCLUSIVE, UNTESTED
from hmmseg.study.paper.sensitivity import MAIN
from hmmseg.study.table import with_interval


class Firmness(NamedTuple):
    """Counts of claims, and for each variant the claims that fail only there."""

    hold: int
    fail: int
    inconclusive: int
    variants: int
    varied: int
    unchanged: int
    overturned: dict[str, list[str]]
    rescued: dict[str, list[str]]  # those that fail in the main run, and not in the variant


class Winner(NamedTuple):
    """The best of one split, as text."""

    split: str
    method: str
    accuracy: str
    baseline: str
    frequentist: str
    beats_baseline: bool
    close: list[str]  # the methods whose accuracy lies inside the winner's interval
    prior: str
    prior_lead: str


def firmness(verdicts: Frame) -> Firmness:
    """From a row for each variant and claim."""
    tested = verdicts[verdicts.verdict != UNTESTED]
    main = tested[tested.variant == MAIN].set_index("claim").verdict
    others = tested[tested.variant != MAIN]
    others = others.assign(main=others.claim.map(main))
    changed = others[others.verdict != others.main]

    def by_variant(rows: Frame) -> dict[str, list[str]]:
        return {name: list(found.claim) for name, found in rows.groupby("variant", sort=False)}

    return Firmness(
        hold=list(main).count(HOLDS),
        fail=list(main).count(FAILS),
        inconclusive=list(main).count(INCONCLUSIVE),
        variants=others.variant.nunique(),
        varied=others.claim.nunique(),
        unchanged=others.claim.nunique() - changed.claim.nunique(),
        overturned=by_variant(changed[changed.verdict == FAILS]),
        rescued=by_variant(changed[changed.main == FAILS]),
    )


def changed_verdicts(verdicts: Frame, words: Mapping[str, str]) -> dict[str, dict[str, list[str]]]:
    """For each claim, the other verdicts that it gets, each with its variants in ``words``."""
    main = verdicts[verdicts.variant == MAIN].set_index("claim").verdict
    others = verdicts[
        (verdicts.verdict != UNTESTED) & (verdicts.verdict != verdicts.claim.map(main))
    ]
    changed: dict[str, dict[str, list[str]]] = {claim: {} for claim in main.index}
    for row in others.itertuples():
        changed[row.claim].setdefault(row.verdict, []).append(words[row.variant])
    return changed


def winners(accuracy: Frame, evidence: Frame) -> list[Winner]:
    """By positions labelled correctly, and by the probability of the held-out chains."""
    column = "class_accuracy" if "class_accuracy" in accuracy else "state_accuracy"
    found = []
    for split, rows in accuracy.groupby("split", sort=False):
        rows = rows.set_index("method")
        methods = rows.drop(BASELINE).sort_values(column, ascending=False, kind="stable")
        best, rest = methods.iloc[0], methods.iloc[1:]
        priors = evidence[evidence.split == split]
        prior = priors.loc[priors.log_joint.idxmax()]
        found.append(
            Winner(
                split_name(split),
                method_name(best.name),
                with_interval(best, column, 1),
                fixed(rows[column][BASELINE], 1),
                fixed(rows[column]["viterbi"], 1),
                bool(best[f"{column}_low"] > rows[f"{column}_high"][BASELINE]),
                [method_name(m) for m in rest.index[rest[column] >= best[f"{column}_low"]]],
                PRIOR_NAMES[prior.prior],
                with_interval(prior, "over_fixed"),
            )
        )
    return found
