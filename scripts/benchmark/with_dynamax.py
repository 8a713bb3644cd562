"""dynamax's jobs, under jit and vmap, in float64. It is given each start's counts for free."""

from functools import partial
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from dynamax.hidden_markov_model import hmm_filter, hmm_posterior_mode, hmm_smoother

from workloads import Job, Workload

jax.config.update("jax_enable_x64", True)


def _normalised(counts: Any) -> Any:
    totals = counts.sum(axis=1, keepdims=True)
    return counts / jnp.where(totals > 0, totals, 1)


def _em(initial: Any, x: Any, iterations: int, moves: Any, emitted: Any) -> Any:
    letters = jax.nn.one_hot(x, emitted.shape[1])

    def weights(counts: Any) -> tuple[Any, ...]:
        return initial, _normalised(counts[0]), jnp.log(_normalised(counts[1])).T[x]

    def update(counts: Any, _: None) -> tuple[Any, None]:
        posterior = hmm_smoother(*weights(counts))
        return (posterior.trans_probs, posterior.smoothed_probs.T @ letters), None

    counts, _ = jax.lax.scan(update, (moves, emitted), length=iterations)
    return hmm_filter(*weights(counts)).marginal_loglik


def em(work: Workload, batch: int) -> Job:
    """One batch of starts; more would be more of the same."""
    x = jnp.asarray(work.symbols, int)
    fit = jax.jit(
        jax.vmap(partial(_em, jnp.asarray(work.model.initial), x, work.max_iterations("em")))
    )
    counts, values = [jnp.asarray(part) for part in work.counts(batch)], np.empty(batch)

    def run() -> None:
        values[:] = fit(*counts)

    return Job(batch, run, lambda: values)


def viterbi(work: Workload) -> Job:
    model = work.model
    parts = [jnp.asarray(p) for p in (model.initial, model.transitions, np.log(model.emissions).T)]
    mode = jax.jit(lambda x: hmm_posterior_mode(parts[0], parts[1], parts[2][x]))
    x = jnp.asarray(work.symbols, int)
    return Job(1, lambda: np.asarray(mode(x)), lambda: work.weight_of(np.asarray(mode(x))))
