"""Held-out evidence: how probable test chains and their true labels are under each prior."""

from collections.abc import Mapping, Sequence

import numpy as np

from hmmseg.errors import InputError
from hmmseg.evaluation.bootstrap import Bootstrap, estimate
from hmmseg.kernels.common.layout import FIRST_TRANSITION, emission_rows
from hmmseg.model.hmm import DirichletHMM
from hmmseg.model.joint import log_estimates, log_joint
from hmmseg.records.record import Chain

FIXED = "fixed"


def held_out_evidence(
    priors: Mapping[str, DirichletHMM], chains: Sequence[Chain], bootstrap: Bootstrap
) -> list[dict[str, object]]:
    """Mean ln p(x, y) under the point estimates and under each prior, all from one training set.

    A chain that uses an entry which training never saw is impossible under all, and left out.
    """
    model = next(iter(priors.values()))
    table, values = log_estimates(model), []
    for chain in chains:
        if set(chain.labels) <= set(model.states):
            symbols = model.encode(chain.sequence)
            path = model.encode_path(chain.labels, len(symbols))
            fixed = table[0, path[0]] + table[FIRST_TRANSITION + path[1:], path[:-1]].sum()
            fixed += table[emission_rows(symbols, len(model.states)), path].sum()
            if fixed > -np.inf:
                values.append([fixed, *(log_joint(p, symbols, path) for p in priors.values())])
    if not values:
        raise InputError("every test chain uses an entry that training never saw; train on more")
    means = bootstrap.means(np.array(values))
    return [
        {"prior": name, "chains": len(values), "impossible": len(chains) - len(values)}
        | estimate("log_joint", means[:, column])
        | estimate("over_fixed", means[:, column] - means[:, 0])
        for column, name in enumerate([FIXED, *priors])
    ]
