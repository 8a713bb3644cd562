"""The first pass, which thins the candidates, and the rounds of adaptation after it."""

from dataclasses import dataclass, replace

import numpy as np

from hmmseg.arrays import Array
from hmmseg.genes.finder.adaptation import Adaptation
from hmmseg.genes.finder.candidates import Candidates, scan
from hmmseg.genes.finder.features import Features, first_features
from hmmseg.genes.finder.graph import GAPS, Posterior
from hmmseg.genes.finder.layout import Layout
from hmmseg.genes.finder.network import Network
from hmmseg.genes.finder.tables import Profiles

LEAST_CHANCE = 2e-4  # of a candidate that the first pass keeps
_LEAST_FRAME_CHANCE = 2e-3
_LEAST_SCORE = -8.0  # a candidate below this, or far below its frame's best, is hopeless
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
        posterior = found.graph.posterior(scores[hopeful], gap_scores, count_gaps=False)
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
    gap_scores = network.gap_scores(adaptation.gap_ratios(posterior))
    return adaptation.candidates.graph.posterior(scores, gap_scores)
