"""hmmlearn's jobs. It is given each start's counts for free."""

import logging
from typing import Any

import numpy as np
from hmmlearn.hmm import CategoricalHMM
from hmmlearn.vhmm import VariationalCategoricalHMM
from scipy.special import digamma

from hmmseg.arrays import Array, normalise_rows
from hmmseg.methods.fixed import viterbi as decode
from workloads import Job, Workload

logging.getLogger("hmmlearn").setLevel(logging.ERROR)
_IMPOSSIBLE, _CERTAIN = 1e-200, 1e15  # stand-ins, as its priors cannot be 0 or infinite


def _peer(kind: Any, work: Workload, iterations: int) -> Any:
    states, symbols = work.model.beta.shape
    fitting = {"n_iter": iterations, "tol": -np.inf, "params": "te", "init_params": ""}
    return kind(states, n_features=symbols, implementation="scaling", **fitting)


def _observations(work: Workload) -> Array:
    return work.symbols.astype(int)[:, None]


def em(work: Workload, starts: int) -> Job:
    x, values = _observations(work), np.empty(starts)
    transitions, emissions = map(normalise_rows, work.counts(starts))

    def run() -> None:
        for start in range(starts):
            peer = _peer(CategoricalHMM, work, work.max_iterations("em") + 1)
            peer._check = lambda: None  # or it refuses the row of a state that has no counts
            peer.startprob_ = work.model.initial
            peer.transmat_, peer.emissionprob_ = transitions[start], emissions[start]
            values[start] = peer.fit(x).monitor_.history[-1]

    return Job(starts, run, lambda: values)


def vb(work: Workload, iterations: Array) -> Job:
    """As many updates as hmmseg makes. It decodes once, where hmmseg does after each."""
    model, x = work.model, _observations(work)
    moves, emitted = work.counts(len(iterations))
    alpha, posteriors = np.maximum(model.alpha, _IMPOSSIBLE), {}

    def run() -> None:
        for start, passes in enumerate(iterations.tolist()):
            peer = _peer(VariationalCategoricalHMM, work, passes - 1)
            peer.startprob_prior_ = np.maximum(_CERTAIN * model.initial, _IMPOSSIBLE)
            peer.startprob_posterior_ = peer.startprob_prior_
            peer.transmat_prior_, peer.transmat_posterior_ = alpha, alpha + moves[start]
            peer.emissionprob_prior_ = model.beta
            peer.emissionprob_posterior_ = model.beta + emitted[start]
            # A run that stops at once makes no update, which would set these.
            peer.startprob_, peer.transmat_ = model.initial, model.transitions
            peer.emissionprob_ = model.emissions
            peer.fit(x).predict(x)
            posteriors[start] = peer.transmat_posterior_, peer.emissionprob_posterior_

    def objectives() -> Array:
        values = []
        for pair in posteriors.values():
            weights = [np.exp(digamma(p) - digamma(p.sum(axis=1, keepdims=True))) for p in pair]
            path = decode(model.initial, weights[0], weights[1], work.symbols).path
            values.append(model.log_joint(work.sequence, model.decode_path(path)))
        return np.array(values)

    return Job(len(iterations), run, objectives)


def viterbi(work: Workload) -> Job:
    model, x, peer = work.model, _observations(work), _peer(CategoricalHMM, work, 1)
    peer.startprob_, peer.transmat_ = model.initial, model.transitions
    peer.emissionprob_ = model.emissions
    return Job(1, lambda: peer.predict(x), lambda: work.weight_of(peer.predict(x)))
