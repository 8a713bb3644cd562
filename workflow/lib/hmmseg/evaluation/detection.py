"""How well paths find things: precision and recall of each state, and F1 of segments or genes.

A found segment matches a true one if both have the same state and they share more than half of
each. Genes must have the same strand and frame instead. All figures are percentages.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from hmmseg.arrays import Array
from hmmseg.evaluation.bootstrap import Bootstrap, estimate
from hmmseg.evaluation.measures import Row, percent_right
from hmmseg.genes.from_paths.calls import MIN_GENE, call_genes, stretches_as_genes
from hmmseg.model.hmm import DirichletHMM
from hmmseg.model.symbols import UNKNOWN_LABEL, Coding, code_points
from hmmseg.records import gene_states
from hmmseg.records.features import FORWARD, Feature
from hmmseg.records.named_states import BACKGROUND
from hmmseg.records.record import Chain
from hmmseg.records.schemes import is_gene_model, state_names


def detection(
    chains: Sequence[Chain],
    paths: Sequence[str],
    model: DirichletHMM,
    bootstrap: Bootstrap,
    min_gene: int = MIN_GENE,
) -> Row:
    """The columns that ``hmmseg evaluate`` has beside the accuracy and the goodness."""
    truth, names = [chain.labels for chain in chains], state_names(model.labelling)
    row: Row = {}
    if is_gene_model(model.labelling):
        for name, reduce in [("class", gene_states.to_classes), ("strand", gene_states.to_strands)]:
            reduced = list(map(reduce, paths)), list(map(reduce, truth))
            row |= estimate(f"{name}_accuracy", percent_right(*reduced, bootstrap))
        counts = [_count_genes(*pair, min_gene) for pair in zip(chains, paths, strict=True)]
        row |= _f1_columns("gene", np.array(counts), bootstrap)
    else:
        ignored = UNKNOWN_LABEL + BACKGROUND * bool(names)
        counts = [
            count_matches(_segments(_masked(path, labels), ignored), _segments(labels, ignored))
            for path, labels in zip(paths, truth, strict=True)
        ]
        row |= _f1_columns("segment", np.array(counts), bootstrap)
    table = _confusion(paths, truth, model.states)
    for at, state in enumerate(model.states):
        row[f"precision_{names.get(state, state)}"] = _percent(table[at, at], table[at].sum())
        row[f"recall_{names.get(state, state)}"] = _percent(table[at, at], table[:, at].sum())
    return row


def _percent(part: float, whole: float) -> float | None:
    return float(100 * part / whole) if whole else None


def _confusion(paths: Sequence[str], truth: Sequence[str], states: str) -> Array:
    """Positions by found state (rows) and true state (columns)."""
    coding, size = Coding(states, UNKNOWN_LABEL), len(states) + 1
    table = np.zeros(size * size, int)
    for path, labels in zip(paths, truth, strict=True):
        cells = size * coding.encode(path, "state").astype(int) + coding.encode(labels, "state")
        table += np.bincount(cells, minlength=size * size)
    return table.reshape(size, size)[:-1, :-1]


def _masked(path: str, labels: str) -> str:
    """The path, made unknown wherever the labels are."""
    if UNKNOWN_LABEL not in labels:
        return path
    true = code_points(labels)
    masked = np.where(true == ord(UNKNOWN_LABEL), true, code_points(path))
    return masked.astype("<u4").tobytes().decode("utf-32-le")


def _segments(labels: str, ignored: str) -> Array:
    codes = code_points(labels)
    edges = np.concatenate([[0], np.flatnonzero(codes[1:] != codes[:-1]) + 1, [len(codes)]])
    runs = np.column_stack([codes[edges[:-1]], edges[:-1], edges[1:]])
    return np.asarray(runs[~np.isin(runs[:, 0], code_points(ignored))])


def _count_genes(chain: Chain, path: str, min_gene: int) -> tuple[int, int, int]:
    """The calls go through labels too, so that they hide each other as the true genes do."""
    calls = call_genes({chain.id: chain.sequence}, {chain.id: path}, min_gene)
    found = _masked(gene_states.paint_genes(len(path), calls), chain.labels)
    spans = (gene_spans(stretches_as_genes(chain.id, each)) for each in (found, chain.labels))
    return count_matches(*spans)


def gene_spans(found: Iterable[Feature]) -> Array:
    """Rows of strand with frame, start and end. A joined gene is its longest part."""
    rows = []
    for gene in found:
        longest = max(gene.parts, key=lambda part: part.end - part.start)
        before = sum(part.end - part.start for part in gene.parts[: gene.parts.index(longest)])
        start, end, strand = longest
        phase = gene.phase - before
        kind = (start + phase) % 3 if strand == FORWARD else 3 + (end - phase) % 3
        rows.append((kind, start, end))
    return np.array(rows, int).reshape(-1, 3)


def count_matches(found: Array, true: Array) -> tuple[int, int, int]:
    """The numbers of matches, of found rows and of true ones. A row is kind, start and end."""
    matches = 0
    for kind in np.intersect1d(found[:, 0], true[:, 0]):
        ours, theirs = (rows[rows[:, 0] == kind, 1:] for rows in (found, true))
        ours = ours[ours[:, 0].argsort()]
        # To share more than half of a true span, a found one must hold its middle.
        nearest = (ours[:, 0].searchsorted(theirs.sum(axis=1) // 2, "right") - 1).clip(0)
        ours = ours[nearest]
        shared = np.minimum(ours[:, 1], theirs[:, 1]) - np.maximum(ours[:, 0], theirs[:, 0])
        longer = np.maximum(ours[:, 1] - ours[:, 0], theirs[:, 1] - theirs[:, 0])
        matches += len(np.unique(nearest[2 * shared > longer]))
    return matches, len(found), len(true)


def _f1_columns(name: str, counts: Array, bootstrap: Bootstrap) -> Row:
    matches, found, true = counts.sum(axis=0)
    row: Row = dict.fromkeys([f"{name}_f1", f"{name}_f1_low", f"{name}_f1_high"])
    if found + true:
        means = bootstrap.means(counts[counts.any(axis=1)])
        row |= estimate(f"{name}_f1", 200 * means[:, 0] / (means[:, 1] + means[:, 2]))
    row[f"{name}_precision"] = _percent(matches, found)
    return row | {f"{name}_recall": _percent(matches, true)}
