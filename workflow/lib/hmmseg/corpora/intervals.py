"""Paths as features in GFF3 or BED, and values along a sequence as bedGraph."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

import numpy as np

from hmmseg.arrays import Array
from hmmseg.corpora import genes
from hmmseg.corpora.features import Feature
from hmmseg.corpora.formats import bed, gff3
from hmmseg.corpora.gene_calls import MIN_GENE, call_genes
from hmmseg.corpora.named_states import BACKGROUND, runs_as_features
from hmmseg.errors import InputError
from hmmseg.files import FilePath, replacing

_LINES_AT_ONCE = 50_000
_DECIMALS = 4


def is_gene_model(labelling: Mapping[str, Any] | None) -> bool:
    return (labelling or {}).get("labels") == genes.SCHEME


def state_names(labelling: Mapping[str, Any] | None) -> dict[str, str]:
    """The feature that each state stands for, if the model learned from an annotation."""
    names = (labelling or {}).get("state_names", {})
    if not isinstance(names, Mapping) or not all(n and isinstance(n, str) for n in names.values()):
        raise InputError("the model's state_names must give a name for each state")
    return dict(names)


def path_features(
    sequences: Mapping[str, str],
    paths: Mapping[str, str],
    labelling: Mapping[str, Any] | None = None,
    min_gene: int = MIN_GENE,
) -> Iterable[Feature]:
    """The genes, if ``labelling`` is a gene model's; else the runs of each state. Both by id."""
    if is_gene_model(labelling):
        return call_genes(sequences, paths, min_gene)
    names = state_names(labelling)
    return (run for record, path in paths.items() for run in runs_as_features(record, path, names))


def write_features(
    path: FilePath, features: Iterable[Feature], sequences: Mapping[str, str], format: str = "gff3"
) -> None:
    """Write features of one part each, on these sequences, as gff3 or bed."""
    if format == "gff3":
        lengths = {record: len(sequence) for record, sequence in sequences.items()}
        _write_lines(path, gff3.format_gff3(lengths, features))
    elif format == "bed":
        bed.check_ids(sequences)
        _write_lines(path, bed.format_bed(features))
    else:
        raise InputError(f"format must be gff3 or bed, not {format!r}")


def state_tracks(
    states: str, labelling: Mapping[str, Any] | None, wanted: Sequence[str] | None = None
) -> dict[str, list[int]]:
    """The name of each track, and the states whose probabilities it sums.

    One track for all that is ``wanted``. By default, one for coding sequence in a gene model,
    and else one for each feature or state.
    """
    names = state_names(labelling)
    groups = {state: state for state in states} | {name: state for state, name in names.items()}
    usual = [names.get(state, state) for state in states if not (names and state == BACKGROUND)]
    if is_gene_model(labelling):
        forward, reverse = ("".join(codons) for codons in genes.CODONS.values())
        groups |= {"forward": forward, "reverse": reverse, "coding": forward + reverse}
        usual = ["coding"]
    if strays := [name for name in wanted or () if name not in groups]:
        raise InputError(f"there is no state {strays[0]!r}; choose from {', '.join(groups)}")
    return {
        "+".join(track): [k for k, s in enumerate(states) if any(s in groups[n] for n in track)]
        for track in ([wanted] if wanted else [[name] for name in usual])
    }


def write_bedgraph(
    path: FilePath, probabilities: Mapping[str, Array], tracks: Mapping[str, list[int]]
) -> None:
    """Write (n, K) probabilities by id, in the tracks of ``state_tracks``."""
    bed.check_ids(probabilities)

    def lines() -> Iterator[str]:
        for name, columns in tracks.items():
            title = "".join(c if c.isprintable() and c != '"' else "_" for c in name)
            yield f'track type=bedGraph name="{title}"\n'
            for record, table in probabilities.items():
                total = sum((table[:, column] for column in columns), np.zeros(len(table)))
                yield from _steps(record, total.round(_DECIMALS))

    _write_lines(path, lines())


def _steps(record: str, values: Array) -> Iterator[str]:
    """A line for each run of equal values."""
    edges = np.concatenate([[0], np.flatnonzero(np.diff(values)) + 1, [len(values)]])
    for first in range(0, len(edges), _LINES_AT_ONCE):
        some = edges[first : first + _LINES_AT_ONCE + 1]
        columns = some[:-1].tolist(), some[1:].tolist(), values[some[:-1]].tolist()
        for start, end, value in zip(*columns, strict=True):
            yield f"{record}\t{start}\t{end}\t{value:g}\n"


def _write_lines(path: FilePath, lines: Iterator[str]) -> None:
    with replacing(path) as file:
        while text := "".join(islice(lines, _LINES_AT_ONCE)):
            file.write(text.encode())
