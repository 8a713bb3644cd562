"""The control experiment: simulated chains, whose true parameters and prior are known."""

import warnings
from collections import Counter
from typing import NamedTuple

import numpy as np

from hmmseg.errors import InputWarning
from hmmseg.evaluation.bootstrap import Bootstrap
from hmmseg.evaluation.goodness import goodness_of_paths, goodness_under
from hmmseg.evaluation.measures import relative_goodness
from hmmseg.kernels.common.layout import pack
from hmmseg.methods.batch import keep_good, segment_all
from hmmseg.methods.segment import Settings
from hmmseg.model.hmm import DirichletHMM
from hmmseg.model.priors import fit_prior
from hmmseg.study.corpora.simulation import Centre, Simulation
from hmmseg.study.names import TRUE_PARAMETERS

_C_VALUES = (1.0, 0.005)
_METHODS = {
    "viterbi": ("moments", "viterbi"),
    "sem": ("moments", "sem"),
    "vb": ("moments", "vb"),
    "sem-likelihood": ("likelihood", "sem"),
    "vb-likelihood": ("likelihood", "vb"),
}


class Control(NamedTuple):
    goodness: list[dict[str, object]]
    priors: dict[str, DirichletHMM]


def run_control(
    centre: Centre,
    corpus: Simulation,
    train_size: int,
    starts: int,
    bootstrap: Bootstrap,
) -> Control:
    """Train on the first chains; score paths for the rest as the paper does, and by the truth."""
    train, test = corpus.chains[:train_size], corpus.chains[train_size:]
    first_states = Counter(chain.labels[0] for chain in corpus.chains)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", InputWarning)  # "no variation" is the point of a control
        priors = {
            n: fit_prior(train, n, first_states=first_states) for n in ("moments", "likelihood")
        }
    ids, sequences, paths = [c.id for c in test], [c.sequence for c in test], []
    for prior, method in _METHODS.values():
        results = segment_all(priors[prior], sequences, Settings(method, starts, bootstrap.seed))
        paths.append([result.best.path for result in keep_good(ids, results).values()])

    coding, scores = DirichletHMM(*centre), []
    for index, (chain, *found) in enumerate(zip(test, *paths, strict=True), train_size):
        truth = pack(centre.initial, corpus.transitions[index], corpus.emissions[index])
        by_truth = goodness_under(coding, truth[None], chain.sequence, found)
        by_paper = goodness_of_paths(priors["moments"], chain, found, _C_VALUES)
        scores.append(np.vstack([by_truth, by_paper]))
    criteria = [TRUE_PARAMETERS, *(f"the paper's criterion at c = {c:g}" for c in _C_VALUES)]
    rows = relative_goodness(np.array(scores), criteria, list(_METHODS), bootstrap)
    return Control([{"criterion": row.pop("c")} | row for row in rows], priors)
