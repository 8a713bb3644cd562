"""Annotated genomes, the contigs cut from them, and which candidates their genes are."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from hmmseg.arrays import Array
from hmmseg.genes.finder.adaptation import SHORT
from hmmseg.genes.finder.candidates import Candidates
from hmmseg.genes.finder.layout import Layout, lay_out
from hmmseg.genes.kernels.chains import CLOSE
from hmmseg.records.known_genes import INTERVAL, AnnotatedGenome

FALSE, UNJUDGED, OTHER_START, SOME_START, TRUE = range(5)

# What is cut from a genome: how many stretches, their least and greatest length, and their kind.
Plan = Sequence[tuple[int, int, int, Literal["any", "crowded", "shuffled"]]]
SHORT_CONTIGS: Plan = (
    (250, 90, 600, "any"),
    (400, 600, 2500, "any"),
    (60, 2500, SHORT, "any"),
    (10, 2500, SHORT, "crowded"),
    (1200, 90, 400, "shuffled"),
    (60, 400, 1000, "shuffled"),
    (20, 1000, SHORT, "shuffled"),
)
LONG_CONTIGS: Plan = (
    (6, SHORT, 200_000, "any"),
    (4, SHORT, 60_000, "crowded"),
    (2, SHORT, 200_000, "shuffled"),
    (1, 300_000, 1_500_000, "shuffled"),
)
DRAFTS: Sequence[Plan] = (
    ((200, 90, 600, "any"), (120, 600, 8000, "any")),
    ((500, 90, 600, "shuffled"), (30, 600, 8000, "shuffled")),
)
_BASES_FOR_A_TRY = 100_000


@dataclass(frozen=True)
class Example:
    """Sequences to learn from, each with the place in its genome where it begins (-1: nowhere)."""

    genome: AnnotatedGenome
    layout: Layout
    origins: Array


def record_origins(genome: AnnotatedGenome) -> Array:
    """Where each record begins if all are joined, and where the last ends."""
    return np.cumsum([0, *map(len, genome.sequences)])


def whole(genome: AnnotatedGenome) -> Example:
    """The genome as one unit."""
    layout = lay_out(genome.sequences, np.zeros(len(genome.sequences), bool), meta=False)
    return Example(genome, layout, record_origins(genome)[:-1])


def contigs(genome: AnnotatedGenome, plan: Plan, seed: int, meta: bool = True) -> Example:
    """Stretches of the genome: each a unit, or without ``meta`` all one.

    Shuffled ones have no genes. Crowded ones stand in for phages: of several places, the one is
    taken where most genes closely follow another on its strand, and it ends between genes.
    """
    random, bounds = np.random.default_rng(seed), record_origins(genome)
    text = np.frombuffer(b"".join(genome.sequences), np.uint8)
    genes = np.sort(genome.genes, order=["record", "start"])
    starts, ends = (genes[field] + bounds[genes["record"]] for field in ("start", "end"))
    gaps = starts[1:] - ends[:-1]
    followers = starts[1:][(np.diff(genes["strand"]) == 0) & (gaps < CLOSE)]
    between = np.r_[0, np.sort((ends[:-1] + gaps // 2)[gaps > 2 * CLOSE]), bounds[-1]]
    sequences, origins = [], []
    for count, least, most, kind in plan:
        for length in np.exp(random.uniform(np.log(least), np.log(most), count)).astype(int):
            tries = 1 + (kind == "crowded") * bounds[-1] // _BASES_FOR_A_TRY
            begins = random.integers(max(bounds[-1] - length, 1), size=tries)
            crowds = np.searchsorted(followers, begins + length) - np.searchsorted(
                followers, begins
            )
            begin = begins[crowds.argmax()]
            end = min(begin + length, bounds[-1])
            if kind == "crowded":
                begin, end = between[np.searchsorted(between, [begin + 1, end]) - [1, 0]]
            end = min(end, bounds[np.searchsorted(bounds, begin, "right")])
            bases = random.permutation(text[begin:end]) if kind == "shuffled" else text[begin:end]
            sequences.append(bases.tobytes())
            origins.append(-1 if kind == "shuffled" else begin)
    layout = lay_out(sequences, np.zeros(len(sequences), bool), meta)
    return Example(genome, layout, np.array(origins))


def label(example: Example, candidates: Candidates) -> Array:
    """For each candidate, what the annotation says of it: FALSE to TRUE."""
    genome, bounds = example.genome, record_origins(example.genome)
    record, start, end, strand = example.layout.locate(candidates.graph.links)
    real = example.origins[record] >= 0
    start, end = ((place + example.origins[record]) * real for place in (start, end))

    unjudged = np.zeros(bounds[-1] + 1, np.int32)
    for number, low, high, _ in genome.pseudogenes[list(INTERVAL.names or ())].tolist():
        unjudged[bounds[number] + low + 1 : bounds[number] + high + 1] = 1
    np.cumsum(unjudged, out=unjudged)
    labels = np.where(2 * (unjudged[end] - unjudged[start]) > end - start, UNJUDGED, FALSE)

    genes, shift = genome.genes, bounds[genome.genes["record"]]
    firsts, lasts = _along_frames(genes["start"] + shift, genes["end"] + shift, genes["strand"])
    order = np.argsort(lasts, kind="stable")
    first, last = _along_frames(start, end, strand)
    gene = order[np.minimum(np.searchsorted(lasts[order], last), len(order) - 1)]
    in_gene = real & (firsts[gene] < last) & (last <= lasts[gene])
    exact = in_gene & np.where(
        candidates.rows["no_start"], firsts[gene] <= first, firsts[gene] == first
    )
    has_exact = candidates.frame_sums(exact)[candidates.frame] > 0
    labels[in_gene] = np.where(has_exact, OTHER_START, SOME_START)[in_gene]
    labels[exact] = TRUE
    return labels.astype(np.int8)


def _along_frames(start: Array, end: Array, strand: Array) -> tuple[Array, Array]:
    """Both ends on one axis, on which the six frames follow each other, each read 5' to 3'."""
    frame = (start % 3 + 3 * (strand < 0)).astype(np.int64) << 40
    return frame + np.where(strand > 0, start, -end), frame + np.where(strand > 0, end, -start)
