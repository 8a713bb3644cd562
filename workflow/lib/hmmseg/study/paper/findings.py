"""The extensions' results in a sentence each, worded so as to be true whichever way they fall."""

from hmmseg.study.dataframes import Frame
from hmmseg.study.names import TRUE_PARAMETERS, short_number
from hmmseg.study.paper.claims import SAME_LOG_JOINT
from hmmseg.study.paper.tables.extensions import search_gains


def findings(evidence: Frame, cases: Frame, control: Frame, accuracy: Frame) -> list[str]:
    return [_prior(evidence), _search(cases), _control(control), _accuracy(accuracy)]


def _span(values: Frame, style: str) -> str:
    low, high = format(values.min(), style), format(values.max(), style)
    return low if low == high else f"{low} to {high}"


def _prior(evidence: Frame) -> str:
    moments, likelihood = (
        _span(evidence[evidence.prior == prior].over_fixed, "+z.1f")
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
        _span(accuracy[accuracy.method == method][column], ".0f")
        for method in ("constant", "sem", "viterbi", "posterior-likelihood")
    )
    return (
        f"Accuracy. The percentage of positions labelled correctly is {sem} for sEM, {viterbi} for "
        f"the frequentist path and {posterior} for the posterior path with the likelihood prior. "
        f"One state throughout gets {constant}."
    )
