"""The paper's claims, each with a rule that turns our results into a verdict."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hmmseg.study.dataframes import Frame
from hmmseg.study.names import BAYESIAN, METHOD_NAMES, PAPER_ALGORITHMS, SPLIT_NAMES, short_number

HOLDS, FAILS, INCONCLUSIVE, UNTESTED = "holds", "does not hold", "inconclusive", "not tested"
_JUDGED_AT = (1.0, 0.005)
_FAR, _SLIGHT = 10, 5  # points of sum_percent
SAME_LOG_JOINT = 1e-6


class Claim(NamedTuple):
    claim: str
    verdict: str
    figure: str
    rule: str


def judge(goodness: Frame, counts: Frame, concentrations: Frame, cases: Frame) -> list[Claim]:
    runs = cases[cases.method.isin(PAPER_ALGORITHMS)].dropna(subset="log_joint")
    return [
        *judge_comparison(goodness, counts, concentrations),
        _hard_counts_win_most(runs),
        _outputs_grow_as_concentrations_fall(runs),
        _few_iterations(runs),
    ]


def judge_comparison(goodness: Frame, counts: Frame, concentrations: Frame) -> list[Claim]:
    """The claims are about the paper's splits, so only those of them that were run count."""
    goodness, counts, concentrations = (
        rows[rows.split.isin(SPLIT_NAMES)] for rows in (goodness, counts, concentrations)
    )
    by_split = [goodness[goodness.split == split] for split in goodness.split.unique()]
    if not by_split:
        return []
    can_compare_lengths = len(by_split) > 1 and "longest" in set(goodness.split)
    return [
        *(claim for rows in by_split for claim in _bayesian_beats_frequentist(rows)),
        _no_training_is_far_worse(goodness),
        *map(_vb_is_slightly_above_sem, by_split),
        _frequentist_scores_100(goodness),
        _most_paths_are_constant(counts),
        *([_long_chains_double_concentrations(concentrations)] if can_compare_lengths else []),
    ]


def _claim(text: str, rule: str, figure: str, holds: bool, fails: bool) -> Claim:
    return Claim(text, HOLDS if holds else FAILS if fails else INCONCLUSIVE, figure, rule)


def _untested(text: str, rule: str) -> Claim:
    return Claim(text, UNTESTED, "the settings of this run leave it out", rule)


def _lead(row: Frame, column: str) -> str:
    return f"{row[column]:+z.2f} [{row[f'{column}_low']:+z.2f}, {row[f'{column}_high']:+z.2f}]"


def _bayesian_beats_frequentist(goodness: Frame) -> Iterator[Claim]:
    rule = (
        "Holds if the intervals of the leads of both sEM and VB lie above 0; "
        "fails if both lie below."
    )
    for c in _JUDGED_AT:
        text = f"Bayesian beats frequentist: {SPLIT_NAMES[goodness.split.iloc[0]]}, c = {c:g}"
        rows = goodness[(goodness.c == c) & goodness.method.isin(BAYESIAN)]
        if rows.empty:
            yield _untested(text, rule)
            continue
        leads = [f"{METHOD_NAMES[r.method]} {_lead(r, 'over_viterbi')}" for _, r in rows.iterrows()]
        above, below = rows.over_viterbi_low > 0, rows.over_viterbi_high < 0
        yield _claim(text, rule, "; ".join(leads), above.all(), below.all())


def _no_training_is_far_worse(goodness: Frame) -> Claim:
    text = "Without training data the paths are far worse"
    rule = (
        f"Holds if the intervals put EM more than {_FAR} points behind both the frequentist path "
        "and sEM, for every split and c; fails if one puts it closer."
    )
    em = goodness[goodness.method == "em"]
    if em.empty:
        return _untested(text, rule)
    best_case = np.maximum(em.over_viterbi_high, em.over_sem_high)
    worst_case = np.maximum(em.over_viterbi_low, em.over_sem_low)
    gaps = -np.maximum(em.over_viterbi, em.over_sem)
    figure = f"EM is {gaps.min():.1f} to {gaps.max():.1f} points behind the weaker of the two"
    return _claim(text, rule, figure, (best_case < -_FAR).all(), (worst_case > -_FAR).any())


def _vb_is_slightly_above_sem(goodness: Frame) -> Claim:
    text = f"VB is slightly above sEM: {SPLIT_NAMES[goodness.split.iloc[0]]}"
    rule = (
        f"Holds if the interval of VB's lead lies between 0 and {_SLIGHT} points at c = 1 and "
        "0.005; fails if one lies wholly outside."
    )
    rows = goodness[goodness.c.isin(_JUDGED_AT) & (goodness.method == "vb")]
    if len(rows) < len(_JUDGED_AT):
        return _untested(text, rule)
    figure = "; ".join(f"c = {row.c:g}: {_lead(row, 'over_sem')}" for _, row in rows.iterrows())
    inside = (rows.over_sem_low > 0) & (rows.over_sem_high < _SLIGHT)
    outside = (rows.over_sem_high < 0) | (rows.over_sem_low > _SLIGHT)
    return _claim(text, rule, figure, inside.all(), outside.any())


def _frequentist_scores_100(goodness: Frame) -> Claim:
    text = f"The frequentist path scores 100 at c = {short_number(1e6)}"
    rule = "Holds if it rounds to 100.00 for every split; fails otherwise."
    scores = goodness[(goodness.c == 1e6) & (goodness.method == "viterbi")].sum_percent
    if scores.empty:
        return _untested(text, rule)
    return _claim(text, rule, f"lowest {scores.min():.4f}", scores.min() >= 99.995, True)


def _most_paths_are_constant(counts: Frame) -> Claim:
    rows = counts[counts.method.isin(BAYESIAN)]
    return _claim(
        "Most Bayesian paths never change state",
        "Holds if the interval of the share lies above 50% for sEM and VB in every split; "
        "fails if one lies below.",
        f"{rows.constant_percent.min():.0f}% to {rows.constant_percent.max():.0f}% are constant",
        (rows.constant_percent_low > 50).all(),
        (rows.constant_percent_high < 50).any(),
    )


def _long_chains_double_concentrations(concentrations: Frame) -> Claim:
    text = "The longest chains double the concentrations"
    rule = (
        "Holds if the median ratio of each N and M to its mean in the other splits is between "
        "1.5 and 2.5; fails otherwise."
    )
    longest = concentrations.split == "longest"
    long, other = (
        concentrations[p].groupby("state")[["N", "M"]].mean() for p in (longest, ~longest)
    )
    ratio = float(np.nanmedian(long / other))
    return _claim(text, rule, f"median ratio {ratio:.2f}", 1.5 <= ratio <= 2.5, True)


def _hard_counts_win_most(runs: Frame) -> Claim:
    text = "sEM and sMM find the best path most often"
    rule = (
        "Holds if each reaches the best value in a larger share of the rows where it applies "
        "than both VB and BEM; fails if either is below one of them."
    )
    best = runs.groupby(["case", "N", "M"]).log_joint.transform("max")
    shares = (runs.log_joint > best - SAME_LOG_JOINT).groupby(runs.method).mean()
    if len(shares) < len(PAPER_ALGORITHMS):
        return _untested(text, rule)
    hard, soft = shares[["sem", "smm"]].min(), shares[["vb", "bem"]].max()
    figure = ", ".join(f"{METHOD_NAMES[name]} {shares[name]:.0%}" for name in PAPER_ALGORITHMS)
    return _claim(text, rule, figure, hard > soft, hard < soft)


def _outputs_grow_as_concentrations_fall(runs: Frame) -> Claim:
    text = "Distinct outputs grow as the concentrations fall"
    rule = (
        "Take the pairs of rows of one case and algorithm where one row has neither a larger N "
        "nor a larger M, and the counts differ. Holds if that row has more in 75%; fails at 50%."
    )
    pairs = runs.merge(runs, on=["case", "method"], suffixes=("", "_rival"))
    weaker = (pairs.N_value <= pairs.N_value_rival) & (pairs.M_value <= pairs.M_value_rival)
    pairs = pairs[weaker & (pairs.distinct != pairs.distinct_rival)]
    if pairs.empty:
        return _untested(text, rule)
    share = (pairs.distinct > pairs.distinct_rival).mean()
    return _claim(
        text, rule, f"in {share:.0%} of {len(pairs):,} pairs", share >= 0.75, share <= 0.5
    )


def _few_iterations(runs: Frame) -> Claim:
    share = (runs.iterations < 10).mean()
    return _claim(
        "Fewer than 10 iterations are typical",
        "Holds if 75% of the winning runs in the algorithm study took fewer; fails at 50%.",
        f"{share:.0%} of {len(runs)} runs; median {runs.iterations.median():g}",
        share >= 0.75,
        share <= 0.5,
    )
