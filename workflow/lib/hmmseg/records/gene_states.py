"""Genes as a way of labelling: 19 states, for the bases of each codon and for all else.

Read from 5' to 3', a forward gene is ABC 123 123 … DEF: its start codon, inner codons and stop
codon. A reverse gene is UVW 456 456 … XYZ, and so stands in the labels as ZYX … 654 654 WVU.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from hmmseg.arrays import Array
from hmmseg.errors import InputError
from hmmseg.model.symbols import UNKNOWN_LABEL
from hmmseg.records.features import FORWARD, NO_STRAND, REVERSE, Feature


class Codons(NamedTuple):
    start: str
    inner: str
    stop: str


SCHEME = "genes"
NON_CODING = "0"
CODONS = {FORWARD: Codons("ABC", "123", "DEF"), REVERSE: Codons("UVW", "456", "XYZ")}
STATES = "".join(sorted(NON_CODING + "".join(CODONS[FORWARD] + CODONS[REVERSE])))
_FORWARD_STATES, _REVERSE_STATES = "".join(CODONS[FORWARD]), "".join(CODONS[REVERSE])
_TO_CLASSES = str.maketrans(
    _FORWARD_STATES + _REVERSE_STATES, CODONS[FORWARD].inner * 3 + CODONS[REVERSE].inner * 3
)
_TO_STRANDS = str.maketrans(_FORWARD_STATES + _REVERSE_STATES, FORWARD * 9 + REVERSE * 9)
_TO_OTHER_STRAND = bytes.maketrans(
    (_FORWARD_STATES + _REVERSE_STATES).encode(), (_REVERSE_STATES + _FORWARD_STATES).encode()
)


def check_states(labels: str) -> str:
    """Labels that come as text, and not from an annotation, must be these states already."""
    if strays := set(labels) - {*STATES, UNKNOWN_LABEL}:
        at = min(map(labels.index, strays))
        raise InputError(
            f"position {at + 1}: label {labels[at]!r} is not one of the states of genes "
            f"({STATES}); give an annotation, such as GFF3 or GenBank"
        )
    return labels


def to_classes(labels: str) -> str:
    """Seven classes: non-coding, and the place in a codon on either strand."""
    return labels.translate(_TO_CLASSES)


def to_strands(labels: str) -> str:
    """Three classes: non-coding, + and -."""
    return labels.translate(_TO_STRANDS)


def why_not_a_gene(feature: Feature) -> str | None:
    if any(part.strand == NO_STRAND for part in feature.parts):
        return "with no strand"
    if (feature.length - feature.phase) % 3 and not feature.lacks_stop:
        return f"whose length{', less the phase,' * bool(feature.phase)} is not a multiple of 3"
    if feature.length < 6 and not (feature.lacks_start or feature.lacks_stop or feature.phase):
        return "with no room for a start and a stop codon"
    return None


def paint_genes(length: int, genes: Iterable[Feature]) -> str:
    """The labels of a sequence. Where genes overlap, the one that begins later shows."""
    labels = np.full(length, ord(NON_CODING), np.uint8)
    pieces = [piece for gene in genes for piece in _pieces(gene)]
    for start, states in sorted(pieces, key=lambda piece: (piece[0], -len(piece[1]))):
        labels[start : start + len(states)] = states
    return labels.tobytes().decode()


def _pieces(gene: Feature) -> Iterable[tuple[int, Array]]:
    """Where each part of a gene starts, and its states from left to right."""
    first, inner, last = (codon.encode() for codon in CODONS[FORWARD])
    skipped = -gene.phase % 3
    states = bytearray(inner * (gene.length // 3 + 2))[skipped : skipped + gene.length]
    if not (gene.lacks_start or gene.phase):
        states[:3] = first[: len(states)]
    if not gene.lacks_stop:
        states[-3:] = last[-len(states) :]
    done = 0
    for start, end, strand in gene.parts:
        own, done = states[done : done + end - start], done + end - start
        own = own.translate(_TO_OTHER_STRAND)[::-1] if strand == REVERSE else own
        yield start, np.frombuffer(own, np.uint8)
