"""A genome's file and its annotation, as the known genes that a prior is built from."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from hmmseg.arrays import Array
from hmmseg.errors import InputError, located
from hmmseg.genes.codes import DETECTED, genetic_code
from hmmseg.io.files import FilePath, display_name
from hmmseg.reading.reader import read_annotated
from hmmseg.records.features import REVERSE, Feature
from hmmseg.records.known_genes import INTERVAL, AnnotatedGenome

_SAMPLED_GENES = 200
_MOST_BROKEN = 0.1  # the share of genes with a stop inside, above which a code does not fit
_COMPLEMENT = bytes.maketrans(b"ACGT", b"TGCA")


def read_annotated_genome(
    sequences: FilePath,
    annotation: FilePath | None = None,
    *,
    name: str | None = None,
    code: int | None = None,
    **options: Any,
) -> AnnotatedGenome:
    """Read a genome with its known genes.

    Args:
        sequences: The genome's file, in any format that ``hmmseg.read`` takes.
        annotation: GFF3, GTF, GenBank, BED or a feature table, unless ``sequences`` has its own.
        name: What to call the genome; by default, as its file.
        code: NCBI's number for its genetic code. By default it is the one that the annotation
            declares, or else the first of 11, 4 and 15 under which the genes have no stop inside.
        options: The reading options of ``hmmseg.read``.

    Returns:
        The genome. Its ``genes`` are the whole coding sequences of one interval. Its
        ``pseudogenes`` also hold the parts of all other coding sequences, joined or partial.

    Raises:
        InputError: If a file cannot be read, it has no whole gene, or the code does not fit.
    """
    records, features = read_annotated(sequences, annotation, **options)
    bases = [record.sequence.encode().upper().replace(b"U", b"T") for record in records]
    numbers = {record.id: number for number, record in enumerate(records)}
    whole = set(features.whole_genes)
    others = [gene for gene in features.coding if gene not in whole]
    genes = _intervals(whole, numbers)
    with located(display_name(annotation or sequences)):
        if not len(genes):
            raise InputError("it has no whole gene: a CDS of one interval that is no pseudogene")
        stated = code if code is not None else features.code
        code = _fitting_code(bases, genes, DETECTED if stated is None else [stated])
    unsure = _intervals([*features.pseudogenes, *others], numbers)
    return AnnotatedGenome(name or Path(display_name(sequences)).name, bases, code, genes, unsure)


def _intervals(features: Iterable[Feature], numbers: Mapping[str, int]) -> Array:
    rows = {
        (numbers[feature.record], start, end, -1 if strand == REVERSE else 1)
        for feature in features
        for start, end, strand in feature.parts
    }
    return np.array(sorted(rows), INTERVAL)


def _fitting_code(sequences: Sequence[bytes], genes: Array, codes: Sequence[int]) -> int:
    inner_codons = []
    for record, start, end, strand in genes[:: 1 + len(genes) // _SAMPLED_GENES].tolist():
        gene = sequences[record][start:end]
        text = (gene if strand > 0 else gene.translate(_COMPLEMENT)[::-1]).decode()
        inner_codons.append({text[at : at + 3] for at in range(0, len(text) - 3, 3)})
    for code in codes:
        stops = genetic_code(code).stops
        broken = sum(not codons.isdisjoint(stops) for codons in inner_codons)
        if broken <= _MOST_BROKEN * len(inner_codons):
            return code
    raise InputError(
        f"many of its genes have a stop codon inside under genetic code "
        f"{' or '.join(map(str, codes))}: is that the genome's code, and this its annotation?"
    )
