"""The extensions' results in a sentence each, worded so as to be true whichever way they fall."""

from hmmseg.study.dataframes import Frame
from hmmseg.study.names import BASELINES, BAYESIAN, TRUE_PARAMETERS, short_number
from hmmseg.study.paper.claims import SAME_LOG_JOINT
from hmmseg.study.paper.opening import clear_wins, how_often_ahead, margin, span
from hmmseg.study.paper.tables.extensions import search_gains


def findings(evidence: Frame, cases: Frame, control: Frame, accuracy: Frame) -> list[str]:
    return [_prior(evidence), _search(cases), _control(control), _accuracy(accuracy)]


def baseline_findings(changing: Frame, goodness: Frame, control: Frame) -> list[str]:
    """Three places to look for a Bayesian path that beats both baselines."""
    likelihood = goodness[goodness.method.str.endswith("-likelihood")]
    last = likelihood[likelihood.c == likelihood.c.min()]
    return [
        _where_paths_change(changing[changing.method.isin(BAYESIAN)]),
        f"Under a prior fitted by likelihood. A Bayesian path is {how_often_ahead(likelihood)}. "
        f"At c = {short_number(last.c.iloc[0])} it scores {margin(last.over_constant)} the "
        "constant path.",
        _where_chains_differ(control),
    ]


def _where_paths_change(changing: Frame) -> str:
    start = (
        "Where the Bayesian path changes state. That is so for "
        f"{span(changing.chains, ',.0f')} chains of a test set"
    )
    measured = changing.dropna(subset="over_constant")
    if measured.empty:
        return f"{start}, which is too few to measure a lead on."
    last = measured[measured.c == measured.c.min()]
    return (
        f"{start}. On those alone it is {how_often_ahead(measured)}. "
        f"At c = {short_number(last.c.iloc[0])} it scores {margin(last.over_constant)} the "
        f"constant path, and {last.ahead.sum() / last.chains.sum():.0%} of those paths beat both "
        "baselines on their own chain."
    )


def _where_chains_differ(control: Frame) -> str:
    start = (
        "Where chains truly differ (simulated data). Scored by the parameters that made each chain,"
    )
    rows = control[(control.criterion == TRUE_PARAMETERS) & ~control.method.isin(list(BASELINES))]
    won = clear_wins(rows)
    if won.empty:
        return f"{start} no Bayesian path is clearly ahead of both baselines."
    return (
        f"{start} a Bayesian path is clearly ahead of both baselines, by {span(won.lead, '.1f')} "
        f"points, where the concentration is {' or '.join(map(short_number, won.level.unique()))}. "
        "The smaller the concentration, the more the chains differ."
    )


def _prior(evidence: Frame) -> str:
    moments, likelihood = (
        span(evidence[evidence.prior == prior].over_fixed, "+z.1f")
        for prior in ("moments", "likelihood")
    )
    return (
        f"Prior. Against fixed parameters, a held-out chain's log probability changes by {moments} "
        f"with the paper's prior, and by {likelihood} with a prior fitted by likelihood."
    )


def _search(cases: Frame) -> str:
    gains = search_gains(cases)
    return (
        f"Search. It finds a more probable path than all four algorithms under "
        f"{(gains > SAME_LOG_JOINT).sum()} of the {len(gains)} priors of the algorithm study; "
        f"the largest gain is {gains.max():.1f} nats."
    )


def _control(control: Frame) -> str:
    sem = control[control.method == "sem"]

    def leads(rows: Frame) -> str:
        levels = rows[rows.over_viterbi_low > 0].level.map(short_number)
        if len(levels) == len(rows):
            return "at every one of them"
        if levels.empty:
            return "at none of them"
        return f"where the concentration is {' or '.join(levels)}"

    last = sem.criterion.iloc[-1]
    return (
        "Control (simulated data). The true concentrations tried are "
        f"{', '.join(map(short_number, sem.level.unique()))}; inf makes all chains alike. "
        f"Scored by {TRUE_PARAMETERS}, sEM clearly beats the frequentist path "
        f"{leads(sem[sem.criterion == TRUE_PARAMETERS])}. "
        f"Scored by {last}, it does so {leads(sem[sem.criterion == last])}."
    )


def _accuracy(accuracy: Frame) -> str:
    column = "class_accuracy" if "class_accuracy" in accuracy else "state_accuracy"
    constant, sem, viterbi, posterior = (
        span(accuracy[accuracy.method == method][column], ".0f")
        for method in ("constant", "sem", "viterbi", "posterior-likelihood")
    )
    return (
        f"Accuracy. The percentage of positions labelled correctly is {sem} for sEM, {viterbi} for "
        f"the frequentist path and {posterior} for the posterior path with the likelihood prior. "
        f"One state throughout gets {constant}."
    )


def mixing_note(accuracy: Frame) -> str:
    """Empty if the sampler behind the posterior paths has mixed for every chain."""
    worst = accuracy.groupby("method").unmixed_percent.max().fillna(0)
    if not worst.any():
        return ""
    return (
        "The posterior paths and likeliest classes rest on short runs of a Gibbs sampler. These "
        f"have not mixed for up to {worst['posterior']:.1f}% of a test set's chains under the "
        f"paper's prior, and {worst['posterior-likelihood']:.1f}% under the likelihood prior, so "
        "those chains' probabilities may be far off. The setting extensions.posterior_sweeps "
        "makes the runs longer."
    )
