"""From sequences to genes with their probabilities."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

import numpy as np

from hmmseg.arrays import Array
from hmmseg.errors import InputError, whole_number
from hmmseg.genes.codes import DETECTED, genetic_code
from hmmseg.genes.finder import detection
from hmmseg.genes.finder.adaptation import SHORT, Adaptation
from hmmseg.genes.finder.candidates import USUAL_LEAST, Candidates
from hmmseg.genes.finder.layout import Layout, lay_out
from hmmseg.genes.finder.network import Network
from hmmseg.genes.finder.passes import Thinned, first_pass, next_pass
from hmmseg.genes.prior import Prior, load_prior
from hmmseg.kernels.simd.threads import in_threads

GENE = np.dtype(
    [
        ("record", "i4"),
        ("start", "i8"),
        ("end", "i8"),
        ("strand", "i1"),
        ("partial_left", "?"),
        ("partial_right", "?"),
        ("probability", "f8"),
        ("start_probability", "f8"),
    ]
)
THRESHOLD = 0.45  # the least probability of a gene that is called
LEAST_MIN_GENE = 6  # a start and a stop
_CLOSED_HANDICAP = 5.0  # for running off an edge that the user says is closed
_BATCH = 1_000_000  # bases of a metagenome that are worked on at once


@dataclass(frozen=True)
class Calls:
    """The genes of some records.

    Attributes:
        genes: Rows of ``GENE``, sorted by record and start. ``start`` is 0-based, and ``end`` is
            exclusive, includes the stop codon, and exceeds the record's length across the origin.
            ``start_probability`` is that of the start, given that the gene is real.
        codes: The genetic code of each record.
        mixture: Whether records taken as one genome look as if they came from several.
    """

    genes: Array
    codes: Array
    mixture: bool


@dataclass(frozen=True)
class _Settings:
    prior: Prior
    meta: bool
    code: int | None
    closed: bool
    min_gene: int
    adapt: bool


def call_genes(
    sequences: Sequence[bytes],
    circular: Sequence[bool] | None = None,
    *,
    prior: Prior | None = None,
    meta: bool = False,
    code: int | None = None,
    closed: bool = False,
    min_gene: int = USUAL_LEAST,
    adapt: bool = True,
    threads: int = 1,
) -> Calls:
    """Find the protein-coding genes of prokaryotes and their viruses.

    Args:
        sequences: The records, as ASCII in any case. U is T, and any other letter is unknown.
        circular: For each record, whether a gene may cross its origin. By default none may.
        prior: What was learned from annotated genomes. By default, the one in the package.
        meta: Whether each record stands alone. Otherwise all are one genome.
        code: NCBI's number for the genetic code. By default 11, 4 or 15 is detected.
        closed: Whether to refuse genes that run off an edge, or into a run of unknown bases.
        min_gene: The least length of a gene, in bases with its stop codon.
        adapt: Whether to adapt the prior's tables to the input. Without it, results are worse.
        threads: How many batches of records are worked on at once, with ``meta``.

    Returns:
        The genes, and each record's code.

    Raises:
        InputError: If a setting is out of range, or ``circular`` has the wrong length.
    """
    circles = np.zeros(len(sequences), bool) if circular is None else np.array(circular, bool)
    if circles.shape != (len(sequences),):
        raise InputError(f"circular must have a value for each of the {len(sequences)} records")
    settings = _Settings(
        prior or load_prior(),
        meta,
        None if code is None else genetic_code(code).number,
        closed,
        whole_number("min_gene", min_gene, LEAST_MIN_GENE, 1_000_000),
        adapt,
    )
    threads = whole_number("threads", threads, 1, 4096)
    if not len(sequences):
        return Calls(np.empty(0, GENE), np.empty(0, np.int64), mixture=False)
    if not meta:
        return _call(sequences, circles, settings)

    def call_batch(bounds: tuple[int, int]) -> Calls:
        calls = _call(sequences[slice(*bounds)], circles[slice(*bounds)], settings)
        calls.genes["record"] += bounds[0]
        return calls

    sizes = np.fromiter(map(len, sequences), np.int64, len(sequences)) + 100
    cuts = np.flatnonzero(np.diff((np.cumsum(sizes) - sizes) // _BATCH)) + 1
    parts = list(in_threads(call_batch, pairwise([0, *cuts.tolist(), len(sizes)]), threads))
    genes, codes = [part.genes for part in parts], [part.codes for part in parts]
    return Calls(np.concatenate(genes), np.concatenate(codes), mixture=False)


def _call(sequences: Sequence[bytes], circular: Array, settings: _Settings) -> Calls:
    layout = lay_out(sequences, circular, settings.meta)
    codes, passes = _first_passes(layout, settings)
    parts = [np.empty(0, GENE)]
    prior, short = settings.prior, layout.sizes < SHORT
    routes = [(short, (prior.short,)), (~short, prior.rounds)]
    for code, thinned in passes.items():
        for units, networks in routes if settings.adapt else [(True, (prior.unadapted,))]:
            if len((own := thinned.of_units(units & (codes == code))).candidates):
                parts.append(_decide(own.candidates, _rounds(own, networks, settings), settings))
    genes = np.concatenate(parts)
    genes = genes[np.lexsort((genes["strand"], genes["end"], genes["start"], genes["record"]))]
    if settings.code is None:  # without a gene, nothing speaks for another code
        with_genes = np.bincount(genes["record"] * settings.meta, minlength=len(codes)) > 0
        codes = np.where(with_genes, codes, DETECTED[0])
    mixture = not settings.meta and detection.looks_mixed(layout)
    return Calls(genes, np.broadcast_to(codes, len(sequences)).copy(), mixture)


def _first_passes(layout: Layout, settings: _Settings) -> tuple[Array, dict[int, Thinned]]:
    prior, least = settings.prior, min(settings.min_gene, USUAL_LEAST)
    run = partial(first_pass, profiles=prior.profiles, network=prior.first, least=least)
    code = settings.code
    if code is None:
        judged = layout if settings.meta else detection.sample(layout)
        codes, passes = detection.choose_codes(judged, run)
        if judged is layout:
            return codes, passes
        code = int(codes[0])
    return np.full(len(layout.sizes), code), {
        code: run(layout, np.arange(len(layout.pieces)), code)
    }


def _rounds(thinned: Thinned, networks: Sequence[Network], settings: _Settings) -> Array:
    """Each candidate's probability after the last round."""
    prior, found, posterior = settings.prior, thinned.candidates, thinned.posterior
    adaptation = Adaptation(found, posterior.chances, prior.profiles, prior.shared, settings.adapt)
    handicaps = _CLOSED_HANDICAP * (found.rows["no_start"] & settings.closed)
    for network in networks:
        posterior = next_pass(adaptation, posterior, network, handicaps)
    return posterior.chances


def _decide(candidates: Candidates, chances: Array, settings: _Settings) -> Array:
    """Each probable frame's likeliest start, as a row of GENE."""
    layout, totals = candidates.layout, candidates.frame_sums(chances)
    best = np.flatnonzero(candidates.below_best(chances) == 0)
    best = best[np.diff(candidates.frame[best], prepend=-1) > 0]
    called = (totals > THRESHOLD) & candidates.original[best]
    best, totals = best[called], totals[called]
    rows, links = np.take(candidates.rows, best), np.take(candidates.graph.links, best)

    genes = np.empty(len(best), GENE)
    genes["record"], genes["start"], genes["end"], genes["strand"] = layout.locate(links)
    genes["partial_left"] = np.where(genes["strand"] > 0, rows["no_start"], rows["no_stop"])
    genes["partial_right"] = np.where(genes["strand"] > 0, rows["no_stop"], rows["no_start"])
    genes["probability"] = np.minimum(totals, 1)
    genes["start_probability"] = chances[best] / totals
    lengths = genes["end"] - genes["start"]
    kept = lengths >= settings.min_gene
    kept &= lengths <= layout.records["length"][layout.pieces["record"][rows["piece"]]]
    if settings.closed:
        kept &= ~(rows["no_start"] | rows["no_stop"])
    return np.compress(kept, genes)
