"""The tables of a prior, counted in annotated genomes."""

from collections.abc import Sequence

import numpy as np

from hmmseg.arrays import Array, normalise_rows
from hmmseg.genes.finder import adaptation
from hmmseg.genes.finder.candidates import Candidates, reading
from hmmseg.genes.finder.features import single
from hmmseg.genes.finder.graph import GAPS
from hmmseg.genes.kernels import chains, motifs, proteins, starts
from hmmseg.genes.kernels.bases import NO_CODON, SYMBOLS
from hmmseg.genes.kernels.frames import STOP
from hmmseg.genes.learning.examples import TRUE, Example
from hmmseg.records.known_genes import AnnotatedGenome

_PAIR_STRENGTH = 2000.0  # pairs of independent codons that are added to a genome's
_ACIDS = len(proteins.ACIDS) + 1
_MOTIF_STEPS = 25


def _places_of_genes(example: Example) -> tuple[Array, Array]:
    """Where each gene begins among the triplets, and its length."""
    layout, genes = example.layout, example.genome.genes
    records = layout.records[np.argsort(layout.given)[genes["record"]]]
    lengths, flipped = genes["end"] - genes["start"], records["flipped"] == 1
    left = records["origin"] + np.where(flipped, records["length"] - genes["end"], genes["start"])
    begins = np.where((genes["strand"] > 0) != flipped, left, len(layout.triplets) - left - lengths)
    return begins, lengths


def share_of_open_frames(example: Example) -> float:
    """The share of the genes that have no stop but at their end."""
    begins, lengths = _places_of_genes(example)
    roles, (triplets, _, _) = reading(example.genome.code).roles, _codons_of_genes(example)
    ended = (roles[example.layout.triplets[begins + lengths - 3]] == STOP) & (lengths % 3 == 0)
    gene = np.repeat(np.arange(len(begins)), np.maximum(lengths // 3 - 2, 0))
    ended[gene[roles[triplets] == STOP]] = False
    return float(ended.mean())


def _codons_of_genes(example: Example) -> tuple[Array, Array, Array]:
    """The genes' triplets between start and stop, and how many come before and after each."""
    begins, lengths = _places_of_genes(example)
    counts = np.maximum(lengths // 3 - 2, 0)
    before = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
    triplets = example.layout.triplets[np.repeat(begins, counts) + 3 + 3 * before]
    return triplets, before, np.repeat(counts, counts) - 1 - before


def _pairs(first: Array, second: Array, size: int) -> Array:
    counts = np.bincount(first.astype(np.uint16) * size + second, minlength=size * size)
    return counts.reshape(size, size).astype(np.float64)


def codon_pairs(example: Example) -> Array:
    """One genome's row of ``Profiles.pairs``."""
    sense = reading(example.genome.code).sense
    triplets, before, _ = _codons_of_genes(example)
    codons, inner, everywhere = sense[triplets], before[1:] > 0, sense[example.layout.triplets]
    tables = []
    for pair in (codons[:-1][inner], codons[1:][inner]), (everywhere[:-3], everywhere[3:]):
        counts = _pairs(*pair, SYMBOLS)[:NO_CODON, :NO_CODON]
        use = normalise_rows(counts.sum(axis=0) + 1 + counts.sum() * 1e-4)
        counts += _PAIR_STRENGTH * np.outer(use, use)
        tables.append(counts / counts.mean())
    return np.maximum(tables, 1e-4).astype(np.float16)


def protein_tables(examples: Sequence[Example]) -> tuple[Array, Array]:
    """``Shared.acid_pairs`` and ``Shared.termini``: observed over expected, genome by genome."""
    pairs = np.full((2, len(proteins.LAGS), _ACIDS, _ACIDS), 50.0)
    ends = np.full((2, 2, proteins.TERMINUS, _ACIDS), 20.0)
    for example in examples:
        triplets, before, after = _codons_of_genes(example)
        acids = reading(example.genome.code).acids[triplets]
        use = normalise_rows(np.bincount(acids, minlength=_ACIDS))
        for row, lag in enumerate(proteins.LAGS):
            counts = _pairs(acids[:-lag], acids[lag:], _ACIDS)
            pairs[:, row] += counts, counts.sum() * np.outer(use, use)
        for row, steps in enumerate((before, after)):
            near = steps < proteins.TERMINUS
            counts = _pairs(steps[near], acids[near], proteins.TERMINUS)[:, :_ACIDS]
            ends[:, row] += counts, counts.sum(axis=1, keepdims=True) * use
    pair_scores, end_scores = np.log(pairs[0] / pairs[1]), np.log(ends[0] / ends[1])
    pair_scores[:, -1] = pair_scores[:, :, -1] = end_scores[:, :, -1] = 0
    return pair_scores.astype(np.float32), end_scores.astype(np.float32)


def usual_gaps(genomes: Sequence[AnnotatedGenome]) -> Array:
    """The share of each kind of gap between neighbouring genes."""
    counts = np.ones(GAPS)
    for genome in genomes:
        genes = np.sort(genome.genes, order=["record", "start"])
        first, second = genes[:-1], genes[1:]
        gap = np.minimum(second["start"] - first["end"], chains.FAR) + chains.MOST_OVERLAP
        turn = np.where(first["strand"] == second["strand"], 0, 1 + (first["strand"] < 0))
        kinds = turn * chains.GAP_BINS + chains.BIN_OF_GAP[np.maximum(gap, 0)]
        counts += np.bincount(kinds[(gap >= 0) & (first["record"] == second["record"])], None, GAPS)
    return normalise_rows(counts).astype(np.float32)


def start_tables(candidates: Candidates, labels: Array) -> tuple[Array, Array]:
    """One genome's rows of ``Profiles.starts`` and ``Profiles.motifs``."""
    shares = adaptation.start_shares(candidates, (labels == TRUE).astype(np.float64))
    slots, _ = adaptation.read_slots(candidates)
    flat = np.full((1, 2 * starts.SLOTS * starts.VALUES), 0.025, np.float32)
    alone = np.ones((1, 1), np.float32)
    _, counts = adaptation.adapt_slots(candidates, slots, shares, flat, alone)

    seeds = np.array([[base == b for b in "ACGT"] for seed, _ in motifs.SEEDS for base in seed])
    places = np.append(np.full(motifs.MOTIFS * motifs.PLACES, 1 / motifs.PLACES), 2)
    seeded = np.append(normalise_rows(1.0 + 6 * seeds), normalise_rows(places))[None]
    found = np.zeros((1, motifs.TABLE), np.float32)
    adaptation.adapt_motifs(candidates, shares[0], single(seeded), alone, found, _MOTIF_STEPS)
    rows = normalise_rows(counts.reshape(-1, 4)).reshape(2, starts.SLOTS, starts.VALUES)
    return rows.astype(np.float16), found[0].astype(np.float16)
