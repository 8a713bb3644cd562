"""Learning a prior from annotated genomes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from hmmseg.arrays import Array
from hmmseg.errors import InputError, located
from hmmseg.genes.codes import genetic_code
from hmmseg.genes.finder.adaptation import ROUNDS, Adaptation, Shared
from hmmseg.genes.finder.candidates import USUAL_LEAST, scan
from hmmseg.genes.finder.features import first_features
from hmmseg.genes.finder.graph import GAPS
from hmmseg.genes.finder.network import Network
from hmmseg.genes.finder.passes import Thinned, first_pass, stacked
from hmmseg.genes.finder.tables import Profiles
from hmmseg.genes.learning import counting, examples, weights
from hmmseg.genes.learning.examples import INTERVAL, AnnotatedGenome, Example
from hmmseg.genes.prior import Prior

__all__ = ["INTERVAL", "AnnotatedGenome", "build_prior"]

LEAST_GENES = 10
_FIRST_UNITS, _UNITS = 32, 32
_FIRST_EPOCHS, _EPOCHS, _LATER_EPOCHS = 8, 16, 8
_MOST_FIRST, _MOST = 25_000, 15_000  # candidates of one example that the weights are fitted to


def build_prior(
    genomes: Sequence[AnnotatedGenome], credit: str = "", base: Prior | None = None
) -> Prior:
    """Learn a prior. The same genomes, in the same order, give the same prior.

    Args:
        genomes: The genomes and their genes.
        credit: Whose data they are; it is kept in the prior.
        base: A prior to extend. The genomes' tables join its own, and its weights are kept, which
            takes seconds. With fewer than about twenty genomes, extend ``load_prior()``.

    Returns:
        The prior.

    Raises:
        InputError: If there is no genome, or one has too few genes that fit its sequence.
    """
    if not genomes:
        raise InputError("a prior needs at least one annotated genome")
    genomes = list(map(_checked, genomes))
    wholes, names = list(map(examples.whole, genomes)), tuple(genome.name for genome in genomes)
    pairs = np.array(list(map(counting.codon_pairs, wholes)))
    if base is not None:
        lessons = [_Lesson.of(whole, 0, base.profiles, base.networks[0]) for whole in wholes]
        own, old = _profiles(pairs, lessons), base.profiles
        both = zip(
            (old.pairs, old.starts, old.motifs), (own.pairs, own.starts, own.motifs), strict=True
        )
        profiles = Profiles(*map(np.concatenate, both))
        credit = " ".join(filter(None, [base.credit, credit]))
        return replace(base, names=base.names + names, credit=credit, profiles=profiles)

    contigs = [examples.contigs(genome, seed) for seed, genome in enumerate(genomes)]
    shared = Shared(*counting.protein_tables(wholes), counting.usual_gaps(genomes))
    others = _leave_each_out(Profiles(pairs, pairs[:, :0], pairs[:, :0]))
    first = weights.fit(list(_first_stretches(contigs, others)), _FIRST_UNITS, _FIRST_EPOCHS)
    lessons = [
        _Lesson.of(example, number, others[number], first)
        for group in (wholes, contigs)
        for number, example in enumerate(group)
    ]
    profiles = _profiles(pairs, lessons[: len(genomes)])
    others = _leave_each_out(profiles)
    rounds = _fit_rounds(lessons, others, shared, None)
    (unadapted,) = _fit_rounds(lessons, others, shared, rounds[0])
    return Prior(names, credit, profiles, shared, (first, *rounds), unadapted)


def _checked(genome: AnnotatedGenome) -> AnnotatedGenome:
    """Without the few features that cross an origin, as records are read as linear."""
    lengths, kept = np.array([*map(len, genome.sequences), 0]), []
    with located(genome.name):
        genetic_code(genome.code)
        for rows in genome.genes, genome.pseudogenes:
            room = lengths[np.clip(rows["record"], -1, len(lengths) - 1)]
            for row in rows[(rows["start"] < 0) | (rows["start"] >= room)][:1]:
                raise InputError(f"a gene begins at {row['start'] + 1:,}, outside its record")
            kept.append(rows[(rows["start"] < rows["end"]) & (rows["end"] <= room)])
        if len(kept[0]) < LEAST_GENES:
            raise InputError(f"it has {len(kept[0])} genes, and at least {LEAST_GENES} are needed")
    return replace(genome, genes=kept[0], pseudogenes=kept[1])


def _leave_each_out(profiles: Profiles) -> list[Profiles]:
    """Weights fitted to tables that have seen the genome would trust the tables far too much."""
    count = len(profiles.pairs)
    return [profiles.without(number) for number in range(count)] if count > 1 else [profiles]


@dataclass(frozen=True)
class _Lesson:
    """An example after the first pass."""

    genome: int
    thinned: Thinned
    labels: Array

    @classmethod
    def of(cls, example: Example, genome: int, profiles: Profiles, first: Network) -> "_Lesson":
        layout, code = example.layout, example.genome.code
        pieces = np.arange(len(layout.pieces))
        thinned = first_pass(layout, pieces, code, profiles, first, USUAL_LEAST)
        return cls(genome, thinned, examples.label(example, thinned.candidates))


def _profiles(pairs: Array, lessons: Sequence[_Lesson]) -> Profiles:
    tables = [counting.start_tables(each.thinned.candidates, each.labels) for each in lessons]
    return Profiles(pairs, *map(np.array, zip(*tables, strict=True)))


def _first_stretches(
    contigs: Sequence[Example], others: Sequence[Profiles]
) -> Iterator[weights.Stretch]:
    for example, profiles in zip(contigs, others, strict=True):
        layout, code = example.layout, example.genome.code
        pieces = np.arange(len(layout.pieces))
        found = scan(layout, pieces, code, profiles.gc_tables(code), USUAL_LEAST)
        features, labels = stacked(first_features(found)), examples.label(example, found)
        no_gaps = np.zeros((len(layout.sizes), GAPS))
        yield from weights.stretches(found.graph.links, features, labels, no_gaps, _MOST_FIRST)


def _fit_rounds(
    lessons: Sequence[_Lesson], others: Sequence[Profiles], shared: Shared, adapted: Network | None
) -> list[Network]:
    """Each round's weights, fitted to what the rounds before really give.

    Given the weights of an ``adapted`` round to begin from, it fits the round that adapts nothing.
    """
    posteriors = [lesson.thinned.posterior for lesson in lessons]
    adaptations = [
        Adaptation(each.thinned.candidates, known.chances, others[each.genome], shared, not adapted)
        for each, known in zip(lessons, posteriors, strict=True)
    ]
    networks, network = [], adapted
    for _ in range(1 if adapted else ROUNDS):
        parts, described = [], []
        for lesson, adaptation, known in zip(lessons, adaptations, posteriors, strict=True):
            features, ratios = stacked(adaptation.features(known)), adaptation.gap_ratios(known)
            graph = adaptation.candidates.graph
            parts += weights.stretches(graph.links, features, lesson.labels, ratios, _MOST)
            described.append((graph, features, ratios))
        network = weights.fit(parts, _UNITS, _LATER_EPOCHS if network else _EPOCHS, network)
        networks.append(network)
        posteriors = [
            graph.posterior(network.scores(features), network.gap_scores(ratios))
            for graph, features, ratios in described
        ]
    return networks
