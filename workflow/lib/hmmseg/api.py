"""The model as users meet it: the prior, with the methods attached."""

from collections.abc import Iterable, Mapping
from typing import Any, Self

from hmmseg import options
from hmmseg.arrays import Array
from hmmseg.errors import InputError, located
from hmmseg.evaluation.goodness import goodness_of_paths
from hmmseg.io.files import FilePath
from hmmseg.methods.results import Segmentation
from hmmseg.methods.segment import Settings, posterior, segment
from hmmseg.model.counts import adapted_hyperparameters, checked_c, count_labelled, respelt
from hmmseg.model.hmm import DirichletHMM
from hmmseg.model.joint import log_joint
from hmmseg.model.priors import fit_prior
from hmmseg.model.storage import load_model, save_model
from hmmseg.model.symbols import unknown_among, warn_of_unknown
from hmmseg.records.record import Chain


class Model(DirichletHMM):
    __doc__ = DirichletHMM.__doc__

    def segment(
        self,
        sequence: str,
        method: str = "sem",
        starts: int | Iterable[str] | None = None,
        seed: int = 0,
        *,
        max_iterations: int | None = None,
        tolerance: float = options.EM_TOLERANCE,
        threads: int = 1,
        keep: int = 1,
    ) -> Segmentation:
        """Find a path of states for a sequence.

        Args:
            sequence: A string of the model's symbols, in either case.
            method: ``sem``, ``smm``, ``vb``, ``bem`` and ``search`` look for the path with the
                highest ``log_joint``. ``posterior`` aims at the most correct positions.
                ``viterbi`` and ``marginal`` use the point estimates as they are, ``em`` fits the
                matrices to the sequence alone, and ``constant`` stays in one state.
            starts: How many first paths to draw under the point estimates, or a list of admissible
                paths to begin from. The default is 1,000, and 32 for ``posterior``. Other methods
                take at most three under a model of order 1 or more, or on a very long sequence.
            seed: Together with the sequence, it fixes every random number.
            max_iterations: The limit for each run. The default is 100, but 1,000 for ``em`` and
                200 sweeps for ``posterior``.
            tolerance: ``em`` stops when the log-likelihood gains less than this.
            threads: How many threads share the work. They never change the result.
            keep: How many different paths to return in ``alternatives``. There are fewer if the
                runs ended at fewer, and one from a method that gives a single path.

        Returns:
            A ``Segmentation``, with the ``path`` and its ``log_joint``.

        Raises:
            InputError: The sequence is empty or too long, has a symbol that the model lacks, or
                has no admissible path; an argument is out of range; or the method is ``smm`` or
                ``bem`` and a possible entry has a hyperparameter below 1.
        """
        settings = Settings(method, starts, seed, max_iterations, tolerance, threads, keep=keep)
        return segment(self, self._encode_and_warn(sequence), settings)

    def posterior(
        self,
        sequence: str,
        starts: int | Iterable[str] | None = None,
        seed: int = 0,
        *,
        max_iterations: int | None = None,
        threads: int = 1,
    ) -> Array:
        """Estimate the probability of each state at each position, by Gibbs sampling.

        The matrices are integrated out. Samplers that disagree with each other are run for longer,
        and if they still disagree there is an ``InputWarning``.

        Args:
            sequence: A string of the model's symbols, in either case.
            starts: How many samplers to run (32), or a list of admissible paths to begin from.
            seed: Together with the sequence, it fixes every random number.
            max_iterations: How many sweeps each sampler makes (200).
            threads: How many threads share the work. They never change the result.

        Returns:
            An array with a row for each position, and a column for each of ``states``.

        Raises:
            InputError: The sequence is empty or too long, has a symbol that the model lacks, or
                has no admissible path; or an argument is out of range.
        """
        settings = Settings("posterior", starts, seed, max_iterations, threads=threads)
        return posterior(self, self._encode_and_warn(sequence), settings)[1]

    def log_joint(self, sequence: str, path: str) -> float:
        """Score a path by the quantity that the MAP path maximises.

        Args:
            sequence: A string of the model's symbols, in either case.
            path: A string with a state for each position.

        Returns:
            ln p(path, sequence), with the matrices integrated out; -inf for an inadmissible path.

        Raises:
            InputError: A symbol or a state is not the model's, or the lengths differ.
        """
        symbols = self.encode(sequence)
        return log_joint(self, symbols, self.encode_path(path, len(symbols)))

    def adapted(self, sequence: str, path: str, c: float = 1) -> Self:
        """Update the prior with the transitions and emissions along one path.

        With c = 1 the result is the posterior of the matrices given the sequence and the path.
        With the true labels as the path, its point estimates are the target parameters of
        ``goodness``. The initial probabilities stay as they are, and an impossible entry stays
        impossible even if the path uses it.

        Args:
            sequence: A string of the model's symbols, in either case.
            path: A state for each position. A label that is not known (U+FFFD) counts in nothing.
            c: The weight of the prior against the counts.

        Returns:
            A new model, whose hyperparameters are c times this one's plus the counts. Its
            ``transitions`` and ``emissions`` are the means under those hyperparameters.

        Raises:
            InputError: A symbol or a state is not the model's, the lengths differ, or c is not a
                positive number that keeps the hyperparameters between 1e-100 and 1e100.
        """
        counts = count_labelled(self, sequence, self._labels_for(sequence, path, "path"))
        alpha, beta = adapted_hyperparameters(self, counts, checked_c(c))
        kept = {name: getattr(self, name) for name in ("unknown", "order", "labelling")}
        return type(self)(self.alphabet, self.states, self.initial, alpha, beta, **kept)

    def goodness(self, sequence: str, labels: str, path: str, c: float = 1) -> float:
        """Score a path by the paper's criterion, which is not the share of correct labels.

        The true labels give the sequence matrices of its own, the target parameters θ: the point
        estimates of ``adapted(sequence, labels, c)``. The best score goes to the Viterbi path
        under them, ``adapted(sequence, labels, c).segment(sequence, "viterbi").path``.

        Args:
            sequence: A string of the model's symbols, in either case.
            labels: The true state at each position, or U+FFFD where it is not known.
            path: The path to score, with a state for each position.
            c: The weight of the prior in θ. A large c gives the prior's mean, and a small one
                nearly the frequencies along the labels.

        Returns:
            p(path | sequence, θ) to the power 1/n, for n positions; 0 for an inadmissible path.

        Raises:
            InputError: A symbol or a state is not the model's, the lengths differ, c is not a
                positive number, or the sequence has no admissible path.
        """
        chain = Chain("", sequence, self._labels_for(sequence, labels, "labels"))
        return float(goodness_of_paths(self, chain, [path], [checked_c(c)])[0, 1])

    def save(self, path: FilePath) -> None:
        """Write the model as JSON, which ``load`` reads back exactly.

        Args:
            path: The file to write. It is replaced whole or not at all.

        Raises:
            InputError: The file cannot be written.
        """
        save_model(self, path)

    def _labels_for(self, sequence: str, labels: str, name: str) -> str:
        length = len(self.encode(sequence))
        if not isinstance(labels, str) or len(labels) != length:
            given = f"{len(labels):,}" if isinstance(labels, str) else f"a {type(labels).__name__}"
            raise InputError(f"{name} must be a string of {length:,} states, not {given}")
        with located(name):
            return respelt(self, labels)

    def _encode_and_warn(self, sequence: str) -> Array:
        symbols = self.encode(sequence)
        if positions := self.count_unknown(symbols):
            warn_of_unknown(positions, 1, unknown_among([sequence], self.unknown, self.alphabet))
        return symbols


def fit(
    pairs: Iterable[object],
    concentration: str = "moments",
    *,
    unknown: str | None = None,
    order: int = 0,
    pseudocount: float = 0.0,
    labelling: Mapping[str, Any] | None = None,
) -> Model:
    """Learn a prior from labelled sequences.

    Args:
        pairs: Records with ``sequence`` and ``labels``, as ``read`` returns them, or tuples of a
            sequence and its labels. Both are strings, with one character for each position.
        concentration: How to estimate how much the sequences differ from each other: "moments"
            for the paper's formula, or "likelihood", which predicts new sequences better.
        unknown: Symbols that carry no evidence. By default these are N and the other IUPAC codes
            for DNA, and B, O, U, X and Z for protein. Give "" for none.
        order: On how many previous symbols an emission depends.
        pseudocount: A number to add to every count, so that what training never saw is possible.
        labelling: A note of how the labels were made, as a mapping of JSON values. The model keeps
            it, and the command labels test data in the same way.

    Returns:
        A ``Model`` whose states and symbols are those found in the pairs.

    Raises:
        InputError: There are no pairs, one lacks labels or has another number of them than of
            symbols, there are too many states or symbols, or an argument is out of range.
    """
    prior = fit_prior(
        pairs, concentration, unknown, order=order, pseudocount=pseudocount, labelling=labelling
    )
    return Model.copy_of(prior)


def load(path: FilePath) -> Model:
    """Read a saved model, and check it.

    Args:
        path: A file that ``Model.save`` or ``hmmseg fit`` wrote.

    Returns:
        The ``Model``, with exactly the numbers that were saved.

    Raises:
        InputError: The file cannot be read, is not a model, is damaged, or is of a newer version.
    """
    return Model.copy_of(load_model(path))
