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
from hmmseg.methods.batch import keep_good, segment_by_each
from hmmseg.methods.segment import Settings
from hmmseg.model.hmm import DirichletHMM
from hmmseg.model.priors import fit_prior
from hmmseg.study.corpora.simulation import Centre, Simulation
from hmmseg.study.names import TRUE_PARAMETERS

_C_VALUES = (1.0, 0.005)
# For each prior, the methods that run under it, by their names in the results.
_METHODS = {
    "moments": {"viterbi": "viterbi", "sem": "sem", "vb": "vb", "constant": "constant"},
    "likelihood": {"sem-likelihood": "sem", "vb-likelihood": "vb"},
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
        priors = {name: fit_prior(train, name, first_states=first_states) for name in _METHODS}
    ids, sequences, paths = [c.id for c in test], [c.sequence for c in test], {}
    for prior, methods in _METHODS.items():
        settings = [Settings(method, starts, bootstrap.seed) for method in methods.values()]
        by_method = zip(*segment_by_each(priors[prior], sequences, settings), strict=True)
        for name, results in zip(methods, by_method, strict=True):
            paths[name] = [result.best.path for result in keep_good(ids, results).values()]
    paths["constant"] = paths.pop("constant")  # last, as in the other results

    coding, scores = DirichletHMM(*centre), []
    for index, (chain, *found) in enumerate(zip(test, *paths.values(), strict=True), train_size):
        truth = pack(centre.initial, corpus.transitions[index], corpus.emissions[index])
        by_truth = goodness_under(coding, truth[None], chain.sequence, found)
        by_paper = goodness_of_paths(priors["moments"], chain, found, _C_VALUES)
        scores.append(np.vstack([by_truth, by_paper]))
    criteria = [TRUE_PARAMETERS, *(f"the paper's criterion at c = {c:g}" for c in _C_VALUES)]
    rows = relative_goodness(np.array(scores), criteria, list(paths), bootstrap)
    return Control([{"criterion": row.pop("c")} | row for row in rows], priors)
