"""The prior's tables, in the form that the kernels read."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hmmseg.arrays import Array, normalise_rows
from hmmseg.genes.finder.candidates import reading
from hmmseg.genes.kernels.bases import GC_OF_TRIPLET, NO_CODON, SYMBOLS
from hmmseg.genes.kernels.frames import GC_LEVELS

_GC_BANDWIDTH = 0.05


@dataclass(frozen=True)
class Profiles:
    """What was counted in each training genome; the first axis is the genome.

    Attributes:
        pairs: How common each pair of codons is, in genes and in all six frames; the mean is 1.
        starts: The rows of each slot, at true starts and at the frames' other starts.
        motifs: The motifs before starts.
    """

    pairs: Array
    starts: Array
    motifs: Array

    def without(self, genome: int) -> "Profiles":
        """All the others."""
        return Profiles(*(np.delete(a, genome, 0) for a in (self.pairs, self.starts, self.motifs)))

    @cached_property
    def _joint(self) -> Array:
        pairs = self.pairs.astype(np.float32)
        return np.asarray(pairs / pairs.sum(axis=(2, 3), keepdims=True))

    @cached_property
    def _log_conditional(self) -> Array:
        return np.asarray(np.log(normalise_rows(self._joint)))

    @cached_property
    def codon_tables(self) -> Array:
        """For each genome, a ``coding.TABLE`` for genes and one for the background."""
        use = self._joint.sum(axis=2)
        table = np.ones((len(use), 2, SYMBOLS + 1, SYMBOLS), np.float32)
        table[:, :, :NO_CODON, :NO_CODON] = normalise_rows(self._joint) / use[:, :, None]
        table[:, :, SYMBOLS, :NO_CODON] = use
        return table.reshape(len(use), -1)

    @cached_property
    def log_tables(self) -> Array:
        """ln P(codon | the one before) in genes, with the genomes along the second axis."""
        table = np.zeros((SYMBOLS, SYMBOLS, len(self.pairs)), np.float32)
        table[:NO_CODON, :NO_CODON] = self._log_conditional[:, 0].transpose(1, 2, 0)
        return table.reshape(SYMBOLS * SYMBOLS, -1)

    @cached_property
    def gc(self) -> Array:
        """The GC of each genome, in genes and overall."""
        use = self._joint.sum(axis=2).astype(np.float64)
        return np.asarray((use * GC_OF_TRIPLET[:NO_CODON]).sum(axis=2).T / 3)

    @cached_property
    def _by_gc(self) -> Array:
        closeness = -0.5 * ((GC_LEVELS[:, None] - self.gc[0]) / _GC_BANDWIDTH) ** 2
        weights = normalise_rows(np.exp(closeness - closeness.max(axis=1, keepdims=True)))
        # A mean of odds, not of their logs, lest a codon that most genomes shun damn the others.
        odds = np.exp(self._log_conditional[:, 0] - self._log_conditional[:, 1])
        table = np.zeros((len(GC_LEVELS), SYMBOLS, SYMBOLS), np.float32)
        table[:, :NO_CODON, :NO_CODON] = np.log(np.einsum("lg,gab->lab", np.float32(weights), odds))
        return table

    @cached_property
    def _by_code(self) -> dict[int, Array]:
        return {}

    def gc_tables(self, code: int) -> Array:
        """The log ratio of a triplet after another, for each of GC_LEVELS."""
        if code not in self._by_code:
            sense = reading(code).sense
            self._by_code[code] = np.ascontiguousarray(self._by_gc[:, sense][:, :, sense])
        return self._by_code[code]

    @cached_property
    def start_tables(self) -> Array:
        """Each genome's rows, and last their mean."""
        return _with_mean(self.starts)

    @cached_property
    def motif_tables(self) -> Array:
        """Each genome's motifs, and last their mean."""
        return _with_mean(self.motifs)


def _with_mean(tables: Array) -> Array:
    flat = tables.reshape(len(tables), -1).astype(np.float32)
    return np.vstack([flat, flat.mean(axis=0)])
