"""The gene study: test pieces of a genome, the scores of genes found in them, and their means."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from hmmseg.errors import InputError
from hmmseg.evaluation.bootstrap import Bootstrap, estimate
from hmmseg.evaluation.detection import count_matches, gene_spans
from hmmseg.evaluation.measures import Row, count_right
from hmmseg.records import gene_states
from hmmseg.records.features import Feature
from hmmseg.records.record import Chain

RIVAL = "pyrodigal"
FINDERS = {"viterbi": "Fixed parameters", "sem": "sEM", "vb": "VB", RIVAL: "Pyrodigal"}
MEASURES = {
    "path_accuracy": "Path: bases right, 7 classes",
    "class_accuracy": "Genes: bases right, 7 classes",
    "strand_accuracy": "Genes: bases right, 3 classes",
    "gene_f1": "Gene F1",
    "exact_genes": "Genes with both ends right",
}
SPAN_COLUMNS = ("id", "frame", "start", "end")
_LEAST_REMNANT = 60  # bases; of a gene that the edge of a piece cuts, less is not there to find


def size_name(size: str) -> str:
    return f"{int(size) / 1000:g} kb" if size.isdigit() else "Whole genome"


def pieces_of(
    chains: Sequence[Chain], coding: Sequence[Feature], length: int | None = None, most: int = 1
) -> tuple[list[Chain], list[Row]]:
    """Evenly spaced pieces that do not overlap, or whole records; and the true genes in each."""
    places = [(chain, 0, len(chain.sequence)) for chain in chains]
    if length:
        tiles = [
            (c, at, at + length) for c, _, n in places for at in range(0, n - length + 1, length)
        ]
        if not tiles:
            raise InputError(f"no record is long enough for a piece of {length:,} bases")
        count = min(most, len(tiles))
        places = [tiles[(2 * k + 1) * len(tiles) // (2 * count)] for k in range(count)]
    usable = _by_record(g for g in coding if not (g.flaw or gene_states.why_not_a_gene(g)))
    spans = {record: gene_spans(found) for record, found in usable.items()}
    pieces, rows = [], []
    for (record, sequence, labels), first, last in places:
        name = f"{record}:{first + 1}-{last}" if length else record
        pieces.append(Chain(name, sequence[first:last], labels[first:last]))
        frames, starts, ends = spans.get(record, gene_spans([])).T
        left, right = starts.clip(first, last) - first, ends.clip(first, last) - first
        moved = np.column_stack([frames // 3 * 3 + (frames - first) % 3, left, right])
        kept = moved[right - left >= np.minimum(ends - starts, _LEAST_REMNANT)]
        rows += [dict(zip(SPAN_COLUMNS, [name, *span], strict=True)) for span in kept.tolist()]
    return pieces, rows


def _by_record(features: Iterable[Feature]) -> dict[str, list[Feature]]:
    grouped: dict[str, list[Feature]] = {}
    for feature in features:
        grouped.setdefault(feature.record, []).append(feature)
    return grouped


def score_calls(
    chains: Sequence[Chain],
    true_genes: Sequence[Mapping[str, Any]],
    calls: Iterable[Feature],
    paths: Sequence[str] | None = None,
) -> Row:
    """The ``MEASURES``, in percent, over all the pieces of one genome."""
    found = _by_record(calls)
    true: dict[str, list[tuple[int, ...]]] = {chain.id: [] for chain in chains}
    for row in true_genes:
        true[row["id"]].append(tuple(int(row[column]) for column in SPAN_COLUMNS[1:]))
    bases = sum(len(chain.labels) for chain in chains)

    def percent(guesses: Sequence[str], reduce: Callable[[str], str]) -> float:
        pairs = zip(guesses, chains, strict=True)
        return 100 * sum(count_right(reduce(g), reduce(c.labels))[0] for g, c in pairs) / bases

    painted, counts, exact = [], np.zeros(3, int), 0
    for chain in chains:
        own = found.get(chain.id, [])
        painted.append(gene_states.paint_genes(len(chain.labels), own))
        counts += count_matches(gene_spans(own), np.array(true[chain.id], int).reshape(-1, 3))
        exact += len(set(map(tuple, gene_spans(own).tolist())) & set(true[chain.id]))
    matches, called, annotated = counts.tolist()
    figures = {
        "path_accuracy": percent(paths, gene_states.to_classes) if paths else np.nan,
        "class_accuracy": percent(painted, gene_states.to_classes),
        "strand_accuracy": percent(painted, gene_states.to_strands),
        "gene_f1": 200 * matches / max(called + annotated, 1),
        "gene_precision": 100 * matches / max(called, 1),
        "gene_recall": 100 * matches / max(annotated, 1),
        "exact_genes": 100 * exact / max(annotated, 1),
    }
    sizes: Row = {"sequences": len(chains), "bases": bases}
    return sizes | {name: round(value, 4) for name, value in figures.items()}


def summarise(scores: Sequence[Mapping[str, Any]], bootstrap: Bootstrap) -> list[Row]:
    """For each size and method, the means over the genomes, and Pyrodigal's paired lead."""
    groups: dict[tuple[str, str], list[Mapping[str, Any]]] = {}
    for score in sorted(scores, key=lambda score: score["genome"]):
        groups.setdefault((score["size"], score["method"]), []).append(score)
    rows = []
    for (size, method), group in groups.items():
        row: Row = {"size": size, "method": method}
        for measure in MEASURES:
            row |= estimate(measure, bootstrap.means(np.array([s[measure] for s in group])))
        for measure in ("strand_accuracy", "gene_f1"):
            pairs = zip(groups[size, RIVAL], group, strict=True)
            leads = np.array([theirs[measure] - ours[measure] for theirs, ours in pairs])
            row |= estimate(f"{RIVAL}_lead_{measure}", bootstrap.means(leads))
        rows.append(row)
    return rows
