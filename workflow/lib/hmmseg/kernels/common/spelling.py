"""Stretches of DNA, from either strand, written out as lines of bases or of amino acids."""

import numpy as np

from hmmseg.arrays import Array
from hmmseg.kernels.simd.standalone import kernel

# The columns of ``spans``: the first base read; 1 or -1; how many letters to write; the row of
# ``letters`` to write them by; and a letter to put in place of the first, or 0.
FIRST, STEP, COUNT, TABLE, OPENING = range(5)
_NEW_LINE = 10


@kernel
def spell(
    out: Array,
    bases: Array,
    spans: Array,
    titles: Array,
    masks: Array,
    letters: Array,
    codons: bool,
    width: int,
) -> None:
    """Write each span after its row of ``titles`` (less the zeros), in lines of ``width`` letters.

    ``masks[0, base]`` has a bit for each of A, C, G and T that the base may be, and ``masks[1]``
    is that of its complement. ``letters`` is indexed by a mask, or with ``codons`` by three.
    """
    at, one = np.uint64(0), np.uint64(1)  # unsigned, so that no index is tested for its sign
    for span in range(len(spans)):
        for column in range(titles.shape[1]):
            if titles[span, column]:
                out[at] = titles[span, column]
                at += one
        place, step = np.uint64(spans[span, FIRST]), np.uint64(spans[span, STEP])
        side, table = np.uint64(spans[span, STEP] < 0), np.uint64(spans[span, TABLE])
        opening, left = at, spans[span, COUNT]
        while left > 0:
            for _ in range(min(left, width)):
                index = np.int64(masks[side, bases[place]])
                if codons:
                    second, third = bases[place + step], bases[place + step + step]
                    index = index << 8 | masks[side, second] << 4 | masks[side, third]
                    place += step + step
                out[at] = letters[table, np.uint64(index)]
                place += step
                at += one
            out[at] = _NEW_LINE
            at += one
            left -= width
        if spans[span, OPENING]:
            out[opening] = spans[span, OPENING]
