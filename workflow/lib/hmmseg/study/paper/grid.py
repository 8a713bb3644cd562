"""The setting of the paper's Example 1: its chain, its four cases and their priors."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from hmmseg.arrays import Array, normalise_rows
from hmmseg.errors import InputError
from hmmseg.model.counts import count_labelled
from hmmseg.model.hmm import DirichletHMM
from hmmseg.model.symbols import UNKNOWN_LABEL
from hmmseg.records.record import Chain


class Matrices(NamedTuple):
    transitions: Array
    emissions: Array

    def flat(self, contexts: int = 1) -> "Matrices":
        """The same zeros, with each row spread evenly over its possible entries."""
        return _normalised(1.0 * (self.transitions > 0), 1.0 * (self.emissions > 0), contexts)

    def thresholds(self) -> dict[str, float]:
        """N1 and M1: the concentrations above which every hyperparameter exceeds 1."""
        smallest = [matrix[matrix > 0].min(initial=1.0) for matrix in self]
        return {"N1": float(1 / smallest[0]), "M1": float(1 / smallest[1])}


def _normalised(transitions: Array, emissions: Array, contexts: int) -> Matrices:
    return Matrices(normalise_rows(transitions), normalise_rows(emissions, contexts))


def choose_chain(
    corpus: Sequence[Chain], training_ids: Collection[str], length: int, chosen_id: str | None
) -> Chain:
    """The chain with this id; or, outside training, the nearest in length with all states."""
    if chosen_id is not None:
        for chain in corpus:
            if chain.id == chosen_id:
                return chain
        raise InputError(f"algorithms.chain: the corpus has no chain with the id {chosen_id!r}")
    outside = [chain for chain in corpus if chain.id not in training_ids]
    return min(
        outside,
        key=lambda c: (UNKNOWN_LABEL in c.labels, -len(set(c.labels)), abs(len(c.labels) - length)),
    )


def case_estimates(case: str, chain: Chain, trained: DirichletHMM) -> Matrices:
    """Cases 1a and 1b estimate the matrices from the chain itself, 2a and 2b from training."""
    if case.startswith("2"):
        return Matrices(trained.transitions, trained.emissions)
    return _normalised(*count_labelled(trained, chain.sequence, chain.labels), trained.contexts)


def prior_around(
    matrices: Matrices, trained: DirichletHMM, transition: float = 1.0, emission: float = 1.0
) -> DirichletHMM:
    """alpha = N P and beta = M Q, with the symbols and p_0 of the trained model."""
    return DirichletHMM(
        trained.alphabet,
        trained.states,
        trained.initial,
        transition * matrices.transitions,
        emission * matrices.emissions,
        transitions=matrices.transitions,
        emissions=matrices.emissions,
        unknown=trained.unknown,
        order=trained.order,
    )
