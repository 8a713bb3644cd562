"""Learning a prior from annotated genomes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from hmmseg.arrays import Array
from hmmseg.errors import InputError, located
from hmmseg.genes.codes import genetic_code
from hmmseg.genes.finder.adaptation import ROUNDS, Adaptation, Shared
from hmmseg.genes.finder.candidates import USUAL_LEAST, scan
from hmmseg.genes.finder.features import first_features
from hmmseg.genes.finder.graph import GAPS
from hmmseg.genes.finder.network import Network
from hmmseg.genes.finder.passes import Thinned, first_pass, next_pass, stacked
from hmmseg.genes.finder.tables import Profiles
from hmmseg.genes.learning import counting, examples, weights
from hmmseg.genes.learning.examples import (
    Example,
)
from hmmseg.genes.prior import Prior
from hmmseg.records.known_genes import AnnotatedGenome

LEAST_GENES = 10
_LEAST_OPEN = 0.8
_UNITS = 32  # of a hidden layer
_FIRST_EPOCHS, _EPOCHS, _SHORT_EPOCHS = 8, [8] + [4] * (ROUNDS - 1), [20]  # for each round
_MOST = 25_000  # candidates of one example that the weights are fitted to
_MOST_EXCESS = 0.04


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
    wholes, names = list(map(_checked, genomes)), tuple(genome.name for genome in genomes)
    genomes = [whole.genome for whole in wholes]
    pairs = np.array(list(map(counting.codon_pairs, wholes)))
    if base is not None:
        lessons = [_Lesson.of(whole, 0, base.profiles, base.first) for whole in wholes]
        own, old = _profiles(pairs, lessons), base.profiles
        both = zip(
            (old.pairs, old.starts, old.motifs), (own.pairs, own.starts, own.motifs), strict=True
        )
        profiles = Profiles(*map(np.concatenate, both))
        credit = " ".join(filter(None, [base.credit, credit]))
        return replace(base, names=base.names + names, credit=credit, profiles=profiles)

    def cut(plan: examples.Plan, meta: bool) -> list[Example]:
        return [examples.contigs(genome, plan, seed, meta) for seed, genome in enumerate(genomes)]

    shorts = cut(examples.SHORT_CONTIGS, meta=True)
    shared = Shared(*counting.protein_tables(wholes), counting.usual_gaps(genomes))
    others = _leave_each_out(Profiles(pairs, pairs[:, :0], pairs[:, :0]))
    first = weights.fit(list(_first_stretches(shorts, others)), _UNITS, _FIRST_EPOCHS)

    def lessons_of(group: Sequence[Example], most: int = _MOST) -> list[_Lesson]:
        return [_Lesson.of(each, n, others[n], first, most) for n, each in enumerate(group)]

    of_wholes, of_shorts = lessons_of(wholes, 2 * _MOST), lessons_of(shorts, 2 * _MOST)
    of_parts = lessons_of(cut(examples.LONG_CONTIGS, meta=True))
    for plan in examples.DRAFTS:
        of_parts += lessons_of(cut(plan, meta=False))
    profiles = _profiles(pairs, of_wholes)
    fit = partial(_fit_rounds, others=_leave_each_out(profiles), shared=shared)
    (unadapted,) = fit(of_parts + of_shorts, _EPOCHS[:1], adapts=False)
    biased = [_favours_first_starts(each, profiles, shared, unadapted) for each in of_wholes]
    rounds, (short,) = (
        fit([each.without_starts() if biased[each.genome] else each for each in lessons], epochs)
        for lessons, epochs in ((of_wholes + of_parts, _EPOCHS), (of_shorts, _SHORT_EPOCHS))
    )
    return Prior(names, credit, profiles, shared, first, rounds, short, unadapted)


def _checked(genome: AnnotatedGenome) -> Example:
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
        whole = examples.whole(replace(genome, genes=kept[0], pseudogenes=kept[1]))
        if (share := counting.share_of_open_frames(whole)) < _LEAST_OPEN:
            raise InputError(
                f"only {share:.0%} of its genes are open reading frames in genetic code "
                f"{genome.code}; is that its code, and is the annotation of this very sequence?"
            )
    return whole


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
    most: int  # candidates to fit to

    @classmethod
    def of(
        cls, example: Example, genome: int, profiles: Profiles, first: Network, most: int = 0
    ) -> "_Lesson":
        layout, code = example.layout, example.genome.code
        pieces = np.arange(len(layout.pieces))
        thinned = first_pass(layout, pieces, code, profiles, first, USUAL_LEAST)
        return cls(genome, thinned, examples.label(example, thinned.candidates), most)

    def without_starts(self) -> "_Lesson":
        in_gene = self.labels >= examples.OTHER_START
        return replace(self, labels=np.where(in_gene, examples.SOME_START, self.labels))


def _favours_first_starts(
    lesson: _Lesson, profiles: Profiles, shared: Shared, network: Network
) -> bool:
    """Whether the annotation, as old ones do, takes a frame's first start far too often."""
    found, known = lesson.thinned.candidates, lesson.thinned.posterior
    adaptation = Adaptation(found, known.chances, profiles, shared, adapts=False)
    annotated, first = lesson.labels == examples.TRUE, found.rows["longer"] == 0
    expected = next_pass(adaptation, known, network).chances
    expected *= annotated | (lesson.labels == examples.OTHER_START)
    excess = annotated[first].sum() / annotated.sum() - expected[first].sum() / expected.sum()
    return bool(excess > _MOST_EXCESS)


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
        yield from weights.stretches(found.graph.links, features, labels, no_gaps, _MOST)


def _fit_rounds(
    lessons: Sequence[_Lesson],
    epochs: Sequence[int],
    others: Sequence[Profiles],
    shared: Shared,
    adapts: bool = True,
) -> tuple[Network, ...]:
    """Each round's weights, fitted to what the rounds before really give."""
    networks: list[Network] = []
    for count in epochs:
        parts = []
        for lesson in lessons:  # the earlier rounds are run again, so as to hold one at a time
            found, known = lesson.thinned.candidates, lesson.thinned.posterior
            if not len(found):
                continue
            adaptation = Adaptation(found, known.chances, others[lesson.genome], shared, adapts)
            for network in networks:
                known = next_pass(adaptation, known, network)
            features, ratios = stacked(adaptation.features(known)), adaptation.gap_ratios(known)
            parts += weights.stretches(
                found.graph.links, features, lesson.labels, ratios, lesson.most
            )
        networks.append(weights.fit(parts, _UNITS, count, *networks[-1:]))
    return tuple(networks)
