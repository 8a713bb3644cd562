"""The sentences that a report opens with, worded to be true whichever way the results fall."""

from collections.abc import Sequence

from hmmseg.study.dataframes import Frame
from hmmseg.study.names import BAYESIAN, PRIOR_NAMES, short_number
from hmmseg.study.paper.answers import Firmness, Winner

_NEAR = 1.0  # points: a lead over the constant path of no more than this is called small


def span(values: Frame, style: str) -> str:
    """Such as "7 to 12", or one number where the ends print alike."""
    low, high = (format(v, style).replace("-", "−") for v in (values.min(), values.max()))
    return low if low == high else f"{low} to {high}"


def margin(leads: Frame) -> str:
    """Such as "6.6 to 12.2 points above", to be followed by what they are leads over."""
    low, high = round(leads.min(), 1), round(leads.max(), 1)
    if low == high == 0:
        return "within 0.1 points of"
    if low < 0 < high:
        return f"from {-low:.1f} points below to {high:.1f} above"
    size = f"up to {max(-low, high):.1f}" if 0 in (low, high) else span(leads.abs(), ".1f")
    return f"{size} points {'above' if high > 0 else 'below'}"


def clear_wins(rows: Frame) -> Frame:
    """The rows whose intervals put them ahead of both baselines, with the smaller of the leads."""
    won = rows[(rows.over_viterbi_low > 0) & (rows.over_constant_low > 0)]
    return won.assign(lead=won[["over_viterbi", "over_constant"]].min(axis=1))


def how_often_ahead(rows: Frame) -> str:
    """Each row is a comparison; one with too few chains for an interval does not count."""
    won, total = clear_wins(rows), rows.over_viterbi_low.count()
    if won.empty:
        return f"clearly ahead of both baselines in none of {total} comparisons"
    return (
        f"clearly ahead of both baselines in {len(won)} of {total} comparisons, "
        f"by at most {won.lead.max():.1f} points"
    )


def paper_answer(goodness: Frame, counts: Frame, claims: Firmness | None) -> list[str]:
    """Four sentences. ``claims`` is None for simulated chains, which test no claim."""
    bayesian = goodness[goodness.method.isin(BAYESIAN)]
    last = bayesian[bayesian.c == bayesian.c.min()]
    shares = counts[counts.method.isin(BAYESIAN)].constant_percent
    explained = last.over_viterbi.min() > 0 and last.over_constant.max() <= _NEAR
    theirs = last.over_viterbi_paper.dropna()
    paper = f"; the paper has {span(theirs, '.1f')}" if claims and len(theirs) else ""
    first = _verdict(claims)
    if explained and claims:
        first += ", but a path that ignores the sequence does about as well as the Bayesian ones"
    return [
        f"{first}.",
        f"Bayesian paths adapt the model to each chain, and score {margin(last.over_viterbi)} the "
        "ordinary Viterbi or “frequentist” path, when the score follows the chain's true labels "
        f"most closely (c = {short_number(last.c.iloc[0])}{paper}).",
        f"They score {margin(last.over_constant)} a constant path, which never changes state, "
        f"and {span(shares, '.0f')}% of them are constant themselves.",
        f"Over all test sets and values of c, a Bayesian path is {how_often_ahead(bayesian)}.",
    ]


def _verdict(claims: Firmness | None) -> str:
    if claims is None:
        return "These chains are simulated, so they say nothing about proteins"
    if not claims.hold + claims.fail:
        return "This run settles none of the paper's claims"
    if not claims.fail:
        firm = claims.hold > claims.inconclusive
        return "The paper's results reproduce" if firm else "Nothing here contradicts the paper"
    if claims.hold > claims.fail:
        return "The paper's results reproduce in part"
    return "The paper's results do not reproduce in this run"


def own_answer(best: Winner) -> list[str]:
    """Four sentences for a user's corpus, about one of its splits."""
    verdict = "clearly" if best.beats_baseline else "not clearly"
    value, _, interval = best.accuracy.partition(" ")
    rivals = f" that also covers {len(best.close)} of the other methods" if best.close else ""
    differ = "each sequence has matrices of its own"
    if best.prior == PRIOR_NAMES["fixed"]:
        differ = "all sequences share one pair of matrices"
    return [
        f"The best method here is “{best.method}”, which is {verdict} better than "
        "staying in one state.",
        f"It labels {value}% of the positions correctly in the test set “{best.split}”, with a 95% "
        f"interval of {interval}{rivals}.",
        f"The ordinary Viterbi or “frequentist” path gets {best.frequentist}%, and a constant "
        f"path, which ignores the sequence, {best.baseline}%.",
        f"Unseen sequences and their labels are most probable under the model “{best.prior}”, "
        f"in which {differ}.",
    ]


def extra_answers(goodness: Frame, counts: Frame, methods: Sequence[str]) -> dict[str, str]:
    """A sentence on each of the user's methods."""
    sentences = {}
    for method in methods:
        rows, paths = goodness[goodness.method == method], counts[counts.method == method]
        last, impossible = rows[rows.c == rows.c.min()], paths.impossible.sum()
        sentences[method] = (
            f"Its summed goodness at c = {short_number(rows.c.min())} is "
            f"{margin(last.over_viterbi)} the frequentist path, "
            f"and {margin(last.over_constant)} the constant path. "
            f"It is {how_often_ahead(rows)}."
        )
        if impossible:
            sentences[method] += (
                f" The model rules out {impossible:,.0f} of its {paths.chains.sum():,.0f} paths, "
                "which score 0."
            )
    return sentences
