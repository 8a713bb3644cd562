"""The first pass, which thins the candidates, and the rounds of adaptation after it."""

from dataclasses import dataclass, replace

import numpy as np

from hmmseg.arrays import Array
from hmmseg.genes.finder.adaptation import Adaptation
from hmmseg.genes.finder.candidates import Candidates, scan
from hmmseg.genes.finder.features import Features, first_features, stop_rates
from hmmseg.genes.finder.graph import GAPS, Posterior
from hmmseg.genes.finder.layout import Layout
from hmmseg.genes.finder.network import Network
from hmmseg.genes.finder.tables import Profiles
from hmmseg.genes.kernels.chains import MOST_SCORE

LEAST_CHANCE = 2e-4  # of a candidate that the first pass keeps
_LEAST_FRAME_CHANCE = 2e-3
_LEAST_SCORE = -8.0  # a candidate below this, or far below its frame's best, is hopeless
_BONUS_FROM, _BONUS_RATE = 40.0, 0.12
_BATCH = 500_000  # bases whose candidates are held at once, unless one piece has more


@dataclass(frozen=True)
class Thinned:
    """The candidates that the first pass keeps, and what it found."""

    candidates: Candidates
    posterior: Posterior

    def of_units(self, wanted: Array) -> "Thinned":
        """Only the candidates of the units where ``wanted`` is true."""
        kept, whole = wanted[self.candidates.unit], self.posterior
        posterior = replace(whole, chances=whole.chances[kept], close=whole.close[:, kept])
        return Thinned(self.candidates.subset(kept), posterior)


def stacked(features: Features) -> Array:
    """A row for each feature."""
    return np.array(list(features.values()), np.float32)


def _long_gene_bonus(candidates: Candidates) -> Array:
    """A network's scores level off, and the many short frames in a long gene would outweigh it.

    The bonus is the same for all of a frame's likely starts, so it takes no part in that choice.
    """
    rows = candidates.rows
    merit = rows["coding"] + rows["known"] * (stop_rates(candidates) + 0.03)
    merit += np.minimum(-candidates.below_best(merit), 40)
    return np.asarray(np.clip(_BONUS_RATE * (merit - _BONUS_FROM), 0, MOST_SCORE - 50))


def first_pass(
    layout: Layout, pieces: Array, code: int, profiles: Profiles, network: Network, least: int
) -> Thinned:
    """Score all candidates of these pieces under the prior alone, and drop the improbable."""
    units = len(layout.sizes)
    gap_scores = network.gap_scores(np.zeros((units, GAPS)))
    rows, chances, close = [], [], []
    totals = np.zeros(len(layout.pieces))
    lengths = (layout.pieces["end"] - layout.pieces["begin"])[pieces]
    cuts = np.flatnonzero(np.diff(np.cumsum(lengths) // _BATCH)) + 1
    for batch in np.split(pieces, cuts):
        found = scan(layout, batch, code, profiles.gc_tables(code), least)
        scores = network.scores(stacked(first_features(found)))
        hopeful = np.minimum(scores, found.below_best(scores) + 2) > _LEAST_SCORE
        found = found.subset(hopeful)
        scores = scores[hopeful] + _long_gene_bonus(found)
        posterior = found.graph.posterior(scores, gap_scores, count_gaps=False)
        in_frame = found.frame_sums(posterior.chances)[found.frame]
        kept = np.flatnonzero((posterior.chances > LEAST_CHANCE) & (in_frame > _LEAST_FRAME_CHANCE))
        rows.append(np.take(found.rows, kept))
        chances.append(posterior.chances[kept])
        close.append(np.take(posterior.close, kept, axis=1))
        totals += posterior.totals
    # The gaps are not counted yet, as this pass knows little of where genes start.
    return Thinned(
        Candidates(layout, code, np.concatenate(rows, dtype=rows[0].dtype)),
        Posterior(np.concatenate(chances), np.hstack(close), np.zeros((units, GAPS)), totals),
    )


def next_pass(
    adaptation: Adaptation, posterior: Posterior, network: Network, handicaps: Array | float = 0.0
) -> Posterior:
    """Adapt the tables to the genes that ``posterior`` expects, and weigh the chains again."""
    scores = network.scores(stacked(adaptation.features(posterior))) - handicaps
    scores += _long_gene_bonus(adaptation.candidates)
    gap_scores = network.gap_scores(adaptation.gap_ratios(posterior))
    return adaptation.candidates.graph.posterior(scores, gap_scores)
