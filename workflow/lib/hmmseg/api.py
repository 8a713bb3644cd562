"""The model as users meet it: the prior, with the methods attached."""

from collections.abc import Iterable, Mapping
from typing import Any

from hmmseg import options
from hmmseg.arrays import Array
from hmmseg.io.files import FilePath
from hmmseg.methods.results import Segmentation
from hmmseg.methods.segment import Settings, posterior, segment
from hmmseg.model.hmm import DirichletHMM
from hmmseg.model.joint import log_joint
from hmmseg.model.priors import fit_prior
from hmmseg.model.storage import load_model, save_model
from hmmseg.model.symbols import unknown_among, warn_of_unknown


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
    ) -> Segmentation:
        """Find a path of states for a sequence.

        Args:
            method: sem, smm, vb, bem, search, viterbi, em, posterior or marginal.
            starts: How many initial paths to draw under the point estimates (1,000; for
                posterior, 32), or a list of admissible paths. By default a model of order 1 or
                more gets at most three runs, and a very long sequence one.
            seed: With the sequence, it fixes every random number.
            max_iterations: For each run: 100; for em, 1,000; for posterior, 200 sweeps.
            tolerance: em stops when the log-likelihood gains less than this.
            threads: They share the starts, and never change the result.
        """
        settings = Settings(method, starts, seed, max_iterations, tolerance, threads)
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
        """P(s_t = i | x) with the parameters integrated out: (n, K), columns as in ``states``.

        A Gibbs estimate from ``starts`` chains (32) of ``max_iterations`` sweeps (200).
        Chains that disagree run longer; if they still do, there is an ``InputWarning``.
        """
        settings = Settings("posterior", starts, seed, max_iterations, threads=threads)
        return posterior(self, self._encode_and_warn(sequence), settings)[1]

    def log_joint(self, sequence: str, path: str) -> float:
        """ln p(path, sequence) with the parameters integrated out; -inf where inadmissible."""
        symbols = self.encode(sequence)
        return log_joint(self, symbols, self.encode_path(path, len(symbols)))

    def save(self, path: FilePath) -> None:
        """Write the model as JSON, which ``load`` reads back exactly."""
        save_model(self, path)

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
        pairs: Records with ``sequence`` and ``labels``, or (sequence, labels) tuples.
        concentration: "moments" for the paper's formula, or "likelihood".
        unknown: Symbols that carry no evidence. By default N and the other IUPAC codes for
            DNA, and B, O, U, X and Z for protein; "" for none.
        order: On how many previous symbols an emission depends.
        pseudocount: Added to every count, so that what training never saw is possible.
        labelling: How the labels were made, as a JSON mapping that the model keeps.
    """
    prior = fit_prior(
        pairs, concentration, unknown, order=order, pseudocount=pseudocount, labelling=labelling
    )
    return Model.copy_of(prior)


def load(path: FilePath) -> Model:
    """Read and check a model that ``Model.save`` wrote."""
    return Model.copy_of(load_model(path))
