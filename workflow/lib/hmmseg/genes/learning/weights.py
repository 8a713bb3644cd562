"""Fitting a pass's weights, by the conditional likelihood of the annotations."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from hmmseg.arrays import Array
from hmmseg.genes.finder.features import single
from hmmseg.genes.finder.graph import GAPS, Graph
from hmmseg.genes.finder.network import Network
from hmmseg.genes.learning.examples import FALSE

# What each label adds to a score, so that chains which agree with the annotation prevail. An
# annotated start may be wrong, so the frame's other starts are only less likely.
CLAMP = np.array([-np.inf, 0.0, 36.0, 40.0, 40.0])
_STRETCH = 600  # candidates that stay together
_STRETCHES_IN_BATCH = 10
_LEAST_STEPS = 200
# For the hidden weights, the output weights and the gaps.
_RATES, _DECAYS = (0.006, 0.012, 0.04), (0.6, 0.05, 0.0)


@dataclass(frozen=True)
class Stretch:
    """Neighbouring candidates that overlap no others; pieces and units are numbered from 0."""

    links: Array
    features: Array
    labels: Array
    gap_ratios: Array


def stretches(
    links: Array, features: Array, labels: Array, gap_ratios: Array, most: int
) -> list[Stretch]:
    """Cut an example into stretches, and keep about ``most`` candidates, evenly spread."""
    order = np.argsort(links["left"], kind="stable")
    reach = np.maximum.accumulate(links["right"][order])
    clear = np.flatnonzero(links["left"][order][1:] >= reach[:-1]) + 1
    cuts = clear[np.diff(clear // _STRETCH, prepend=0) > 0]
    parts = np.split(order, cuts) if len(order) else []
    wanted = min(len(parts), -(-most * len(parts) // max(len(order), 1)))
    kept = []
    for number in np.linspace(0, len(parts), wanted, endpoint=False).astype(int):
        own = np.take(links, parts[number])
        ratios = gap_ratios[own["unit"][0] : own["unit"][-1] + 1]
        first, origin = own[0].copy(), own["left"][0]
        own["piece"] -= first["piece"]
        own["unit"] -= first["unit"]
        own["left"] -= origin
        own["right"] -= origin
        rows = np.ascontiguousarray(np.take(features, parts[number], axis=1).T)
        kept.append(Stretch(own, rows, labels[parts[number]], ratios))
    return kept


class Batch:
    """Stretches side by side, with their features standardised."""

    def __init__(self, parts: Sequence[Stretch], mean: Array, spread: Array) -> None:
        links, sizes = np.concatenate([p.links for p in parts]), [len(p.links) for p in parts]
        for fields in ("piece",), ("unit",), ("right", "left"):
            room = np.cumsum([0, *(part.links[fields[0]].max() + 1 for part in parts)])
            for field in fields:
                links[field] += np.repeat(room[:-1], sizes)
        labels = np.concatenate([part.labels for part in parts])
        self.inputs = np.ones((len(links), len(mean) + 1), np.float32)
        self.inputs[:, :-1] = (np.concatenate([part.features for part in parts]) - mean) / spread
        self.gap_ratios = np.concatenate([part.gap_ratios for part in parts])
        self.allowed, pieces = np.flatnonzero(labels != FALSE), int(links["piece"][-1]) + 1
        self.clamp = CLAMP[labels[self.allowed]]
        self.free, self.clamped = Graph(links, pieces), Graph(links[self.allowed], pieces)

    def gradients(self, hidden: Array, output: Array, gaps: Array) -> list[Array]:
        """Of the negative log likelihood."""
        active = np.maximum(self.inputs @ hidden, 0)
        scores = (active @ output).astype(np.float64)
        gap_scores = gaps[:-1] + gaps[-1] * self.gap_ratios
        free = self.free.posterior(scores, gap_scores)
        clamped = self.clamped.posterior(scores[self.allowed] + self.clamp, gap_scores)
        excess = free.chances
        excess[self.allowed] -= clamped.chances
        excess = np.where(np.abs(excess) > 1e-9, excess, 0).astype(np.float32)
        excess_gaps = free.gap_counts - clamped.gap_counts
        return [
            self.inputs.T @ ((active > 0) * excess[:, None]) * output,
            excess @ active,
            np.append(excess_gaps.sum(axis=0), (excess_gaps * self.gap_ratios).sum()),
        ]


def fit(parts: Sequence[Stretch], units: int, epochs: int, start: Network | None = None) -> Network:
    """Run Adam, from ``start`` or from random weights for this many hidden units."""
    random = np.random.default_rng(0)
    sample = np.concatenate([part.features[::7] for part in parts]).astype(np.float64)
    mean, spread = sample.mean(axis=0), np.maximum(sample.std(axis=0), 0.01)
    limits = np.array([sample.min(axis=0), sample.max(axis=0)])
    order = random.permutation(len(parts))
    batches = [
        Batch([parts[number] for number in group], single(mean), single(spread))
        for group in np.array_split(order, -(-len(order) // _STRETCHES_IN_BATCH))
    ]
    if start is None:
        hidden = random.normal(0, 0.7 / np.sqrt(len(mean)), (len(mean) + 1, units))
        output, gaps = random.normal(0, 0.2, units), np.append(np.zeros(GAPS), 0.5)
    else:
        weights, bias, output = start.layers[:-2], start.layers[-2], start.layers[-1]
        hidden, gaps = np.vstack([weights * spread[:, None], bias + mean @ weights]), start.gaps
    values: list[Array] = [
        hidden.astype(np.float32),
        output.astype(np.float32),
        gaps.astype(np.float64),
    ]
    means, squares = ([np.zeros_like(value) for value in values] for _ in range(2))
    steps = max(epochs * len(batches), _LEAST_STEPS)
    for step, batch in zip(range(1, steps + 1), _shuffled(batches, random), strict=False):
        pace = min(step / 30, 1) * (1 - step / (steps + 1))
        for value, gradient, average, square, rate, decay in zip(
            values, batch.gradients(*values), means, squares, _RATES, _DECAYS, strict=True
        ):
            average += 0.1 * (gradient - average)
            square += max(0.01, 1 / step) * (gradient**2 - square)
            value -= pace * rate * (average / (np.sqrt(square) + 1e-3) + decay * value)
    hidden, output, gaps = values
    weights = hidden[:-1] / spread[:, None]
    layers = np.vstack([weights, hidden[-1] - (weights * mean[:, None]).sum(axis=0), output])
    return Network(*(array.astype(np.float32) for array in (limits, layers, gaps)))


def _shuffled(batches: Sequence[Batch], random: np.random.Generator) -> Iterator[Batch]:
    while True:
        yield from (batches[number] for number in random.permutation(len(batches)))
