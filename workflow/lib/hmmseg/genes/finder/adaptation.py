"""One round of the loop: add the expected counts to the priors, and describe each candidate."""

from dataclasses import dataclass

import numpy as np

from hmmseg.arrays import Array, normalise_rows
from hmmseg.genes.finder.candidates import Candidates, reading
from hmmseg.genes.finder.features import (
    TRAITS,
    Features,
    first_features,
    of_ratio,
    protein_features,
    single,
    spacing_features,
)
from hmmseg.genes.finder.graph import Posterior
from hmmseg.genes.finder.tables import Profiles
from hmmseg.genes.kernels import coding, motifs, starts
from hmmseg.genes.kernels.bases import SYMBOLS

# The weight of each prior, in counts: codon use, a row of pairs, the background's codon use.
CODING_STRENGTHS = np.array([500.0, 400.0, 3000.0])
_SLOT_STRENGTHS = np.repeat([120.0, 120.0, 80.0, 160.0, 20.0, 40.0], np.diff(starts.GROUP_BOUNDS))
START_STRENGTHS = single(np.repeat([_SLOT_STRENGTHS, 3 * _SLOT_STRENGTHS], starts.VALUES))
GAP_STRENGTH = 300.0
ROUNDS = 2
SHORT = 20_000  # a unit with fewer bases gains nothing from more than one round
FEATURES = 71  # how many ``Adaptation.features`` gives

_BLENDED = 8  # genomes at most in a unit's blend
_TEMPER = 6.0, 0.025  # likelihoods are divided by this much, and this much for each codon
_MEAN_SHARE = 0.4  # of all genomes' mean, in the priors for starts
_MOTIF_STEPS = 6
_NEIGHBOURHOOD = 4000
_LARGE = 150_000  # greater sizes are alike, or the weights could tell the training genomes apart


@dataclass(frozen=True)
class Shared:
    """The tables that all training genomes have in common.

    Attributes:
        acid_pairs: The log odds of two amino acids at each of ``proteins.LAGS``.
        termini: The log odds of an amino acid at each place from either end of a protein.
        gaps: The usual share of each kind of gap.
    """

    acid_pairs: Array
    termini: Array
    gaps: Array


class Adaptation:
    """The candidates that the first pass left, and what stays the same from round to round."""

    def __init__(
        self,
        candidates: Candidates,
        chances: Array,
        profiles: Profiles,
        shared: Shared,
        adapts: bool = True,
    ) -> None:
        self.candidates, self.profiles, self.shared = candidates, profiles, shared
        self.adapts, self.counted = adapts, candidates.original & adapts
        self.weights = _blend_weights(candidates, chances * self.counted, profiles)
        units = len(self.weights)
        mean_share = np.full((units, 1), _MEAN_SHARE, np.float32)
        self.start_weights = np.hstack([self.weights * (1 - mean_share), mean_share])
        self.motifs = np.zeros((units, motifs.TABLE), np.float32)
        self.slots, sites = read_slots(candidates)
        layout, pieces = candidates.layout, candidates.layout.piece_counts[:, 0]
        self.fixed = {
            **first_features(candidates),
            **self._coding(chances * self.counted),
            **protein_features(candidates, shared.acid_pairs, shared.termini),
            **spacing_features(candidates),
            "site_strength": sites[0],
            "site_place": sites[1],
            "unit_size": single(np.log(np.clip(layout.sizes, SHORT, _LARGE)))[candidates.unit],
            "piece_size": single(np.log(np.minimum(pieces, SHORT)))[candidates.rows["piece"]],
        }
        self._neighbours = _Neighbours(candidates)
        # A large unit's genes are measured against each other. The weights could otherwise tell
        # the few training genomes apart, and would learn the habits of their annotations.
        large = (layout.sizes >= SHORT) & adapts
        if large.any():
            counted = chances * self.counted
            scale = large / (candidates.unit_sums(counted) + 0.001)
            for name in TRAITS:
                mean = candidates.unit_sums(counted * self.fixed[name]) * scale
                self.fixed[name] = self.fixed[name] - single(mean)[candidates.unit]
            self.fixed["unit_gc"] *= ~large[candidates.unit]

    def features(self, posterior: Posterior) -> Features:
        """Everything that is known of each candidate, given the pass before."""
        candidates = self.candidates
        chances = posterior.chances * self.counted
        found = self.fixed | self._starts(chances)
        reverse = candidates.graph.links["reverse"] == 1
        left, right = single(posterior.close)
        found["operon_before"] = np.where(reverse, right, left)
        found["operon_after"] = np.where(reverse, left, right)
        return found | self._surroundings(posterior.chances, found)

    def gap_ratios(self, posterior: Posterior) -> Array:
        """The log of how much more common each kind of gap is in each unit than is usual."""
        usual = self.shared.gaps
        return np.asarray(
            np.log(normalise_rows(posterior.gap_counts + GAP_STRENGTH * usual) / usual)
        )

    def _coding(self, chances: Array) -> Features:
        found = self.candidates
        ratios = coding_ratios(found, chances, self.profiles, self.weights, self.adapts)
        codons = single(found.rows["known"]) + 1
        features: Features = {}
        for name, ratio in zip(coding.RATIOS[:3], ratios, strict=False):
            features |= of_ratio(name, found, ratio, codons)
        # Against independent bases, too: random DNA lacks what all frames of real DNA have.
        gc = (single(found.rows["strong"]) + 1) / (3 * codons - 1)
        ratio = ratios[5] - 3 * (codons - 2) * (
            gc * np.log(gc / 2) + (1 - gc) * np.log((1 - gc) / 2)
        )
        features |= {
            "not_random": np.arcsinh(ratio / 4),
            "not_random_per_codon": ratio / (codons + 10),
        }
        return features | dict(zip(coding.RATIOS[3:5], ratios[3:5], strict=True))

    def _starts(self, chances: Array) -> Features:
        found, profiles, weights = self.candidates, self.profiles, self.start_weights
        shares = start_shares(found, chances)
        by_slots, _ = adapt_slots(found, self.slots, shares, profiles.start_tables, weights)
        by_motifs = adapt_motifs(
            found, shares[0], profiles.motif_tables, weights, self.motifs, _MOTIF_STEPS
        )
        by_motifs *= ~found.rows["no_start"]
        signal = (by_slots.sum(axis=0) + by_motifs[0]) / 2
        return {
            **dict(zip(starts.GROUPS + motifs.RATIOS, [*by_slots, *by_motifs], strict=True)),
            "signal_below_best": found.below_best(signal),
        }

    def _surroundings(self, chances: Array, found: Features) -> Features:
        """What the genes nearby are like."""
        same, other = self._neighbours.sums(chances, (np.ones(len(chances)), found["length"] - 5.5))
        count = same[0] + other[0] + 1
        return {
            "genes_on_strand": same[0] / count,
            "genes_opposite": other[0] / count,
            "nearby_length": (same[1] + other[1]) / count,
        }


class _Neighbours:
    """Sums over the other frames whose stop is within _NEIGHBOURHOOD, on each strand."""

    _SCALE = 2**16  # running sums of whole numbers are exact, whatever records come before

    def __init__(self, candidates: Candidates) -> None:
        self.candidates = candidates
        links = np.take(candidates.graph.links, candidates.frames[:-1])
        self.reverse = links["reverse"] == 1
        stops = np.where(self.reverse, links["left"], links["right"])
        places = stops + links["piece"].astype(np.int64) * _NEIGHBOURHOOD
        self.order = np.argsort(places)
        ordered = places[self.order]
        self.low, self.high = np.empty((2, len(places)), np.int64)
        self.low[self.order] = np.searchsorted(ordered, ordered - _NEIGHBOURHOOD)
        self.high[self.order] = np.searchsorted(ordered, ordered + _NEIGHBOURHOOD)

    def sums(self, chances: Array, values: tuple[Array, ...]) -> tuple[Array, Array]:
        own = np.array([self.candidates.frame_sums(chances * value) for value in values])
        own = (own * self._SCALE).astype(np.int64)
        running = np.zeros((2, len(own), own.shape[1] + 1), np.int64)
        sides = np.array([own * ~self.reverse, own * self.reverse])
        np.cumsum(np.take(sides, self.order, axis=2), axis=2, out=running[:, :, 1:])
        forward, reverse = np.take(running, self.high, axis=2) - np.take(running, self.low, axis=2)
        same = single(np.where(self.reverse, reverse, forward) - own) / self._SCALE
        other = single(np.where(self.reverse, forward, reverse)) / self._SCALE
        frame = self.candidates.frame
        return np.take(same, frame, axis=1), np.take(other, frame, axis=1)


def _frames_of(found: Candidates) -> tuple[Array, Array, Array, Array, Array]:
    sense = reading(found.code).sense
    return found.layout.triplets, sense, found.rows, found.frames, found.unit_frames


def _blend_weights(candidates: Candidates, chances: Array, profiles: Profiles) -> Array:
    """How much each training genome counts in each unit's prior: by a tempered likelihood."""
    layout = candidates.layout
    units, genomes = len(layout.sizes), len(profiles.pairs)
    likelihoods, codons = np.zeros((units, genomes), np.float32), np.zeros(units)
    coding.match_genomes(
        *_frames_of(candidates),
        chances,
        profiles.log_tables,
        np.zeros(coding.TABLE),
        likelihoods,
        codons,
    )
    merit = likelihoods / (_TEMPER[0] + _TEMPER[1] * codons[:, None])
    merit -= 0.5 * ((layout.gc[:, None] - profiles.gc[1]) / 0.1) ** 2  # decides if there is no gene
    weights = np.exp(merit - merit.max(axis=1, keepdims=True))
    least = np.sort(weights, axis=1)[:, -min(_BLENDED, genomes), None]
    return single(normalise_rows(weights * (weights >= np.maximum(least, 0.01))))


def coding_ratios(
    candidates: Candidates, chances: Array, profiles: Profiles, weights: Array, adapts: bool = True
) -> Array:
    """The log ratios of ``coding.RATIOS``."""
    ratios = np.empty((len(coding.RATIOS), len(candidates)), np.float32)
    coding.coding_ratios(
        *_frames_of(candidates),
        candidates.layout.spans * adapts,
        chances,
        profiles.codon_tables,
        weights,
        CODING_STRENGTHS,
        np.empty((3, 2 * coding.TABLE), np.float32),
        np.empty(coding.TABLE),
        ratios,
    )
    return ratios


def read_slots(candidates: Candidates) -> tuple[Array, Array]:
    """Each candidate's slots, and the strength and place of its best binding site."""
    slots = np.empty((len(candidates), starts.SLOTS), np.uint8)
    sites = np.empty((2, len(candidates)), np.float32)
    starts.read_slots(candidates.layout.triplets, candidates.rows, slots, sites)
    return slots, sites


def start_shares(candidates: Candidates, chances: Array) -> Array:
    """Each candidate's chance of being a true start, and another start of a gene's frame."""
    others = np.maximum(candidates.frame_sums(chances)[candidates.frame] - chances, 0)
    return single(np.array([chances, others]) * ~candidates.rows["no_start"])


def adapt_slots(
    candidates: Candidates, slots: Array, shares: Array, tables: Array, weights: Array
) -> tuple[Array, Array]:
    """The log ratios of ``starts.GROUPS``, and the last unit's Dirichlet parameters."""
    ratios = np.empty((len(starts.GROUPS), len(candidates)), np.float32)
    work, bounds = np.empty((2, tables.shape[1]), np.float32), candidates.unit_bounds
    starts.start_ratios(slots, bounds, shares, tables, weights, START_STRENGTHS, work, ratios)
    return ratios, work[0]


def adapt_motifs(
    candidates: Candidates, chances: Array, tables: Array, weights: Array, found: Array, steps: int
) -> Array:
    """Improve each unit's motifs in ``found``, and give the log ratios of ``motifs.RATIOS``."""
    ratios = np.empty((len(motifs.RATIOS), len(candidates)), np.float32)
    motifs.motif_ratios(
        candidates.layout.triplets,
        candidates.rows,
        candidates.unit_bounds,
        chances,
        tables,
        weights,
        steps,
        found,
        np.empty((4, motifs.TABLE), np.float32),
        np.empty((3 * motifs.MOTIFS, SYMBOLS), np.float32),
        ratios,
    )
    return ratios
