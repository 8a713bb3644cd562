"""bedGraph: a value for each stretch of a sequence."""

from collections.abc import Iterator, Mapping

import numpy as np

from hmmseg.arrays import Array
from hmmseg.formats import bed
from hmmseg.io.files import LINES_AT_ONCE, FilePath, write_lines

_DECIMALS = 4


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

    write_lines(path, lines())


def _steps(record: str, values: Array) -> Iterator[str]:
    """A line for each run of equal values."""
    edges = np.concatenate([[0], np.flatnonzero(np.diff(values)) + 1, [len(values)]])
    for first in range(0, len(edges), LINES_AT_ONCE):
        some = edges[first : first + LINES_AT_ONCE + 1]
        columns = some[:-1].tolist(), some[1:].tolist(), values[some[:-1]].tolist()
        for start, end, value in zip(*columns, strict=True):
            yield f"{record}\t{start}\t{end}\t{value:g}\n"
