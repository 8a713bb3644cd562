"""Reading a genome of the catalogue from its fetched files."""

import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from hmmseg.errors import InputWarning
from hmmseg.genes.annotated import read_annotated_genome
from hmmseg.records.known_genes import AnnotatedGenome
from hmmseg.study.corpora.download import verify


def load_genome(
    name: str, entry: Mapping[str, Any], fetched: Sequence[Path], genes: str = "annotation"
) -> AnnotatedGenome:
    """The genome, with the genes of its ``annotation`` or with those that are ``verified``.

    What the reader mends or leaves out is known for these pinned files, so it is only printed.
    """
    places, paths = {path.name: path for path in fetched}, {}
    for holds in entry["files"].keys() & {"sequences", genes}:
        source = entry["files"][holds]
        paths[holds] = path = places[source["file"]]
        verify(path.read_bytes(), source["sha256"], str(path))
    with warnings.catch_warnings(record=True, action="always", category=InputWarning) as remarks:
        genome = read_annotated_genome(
            paths["sequences"], paths.get(genes), name=name, code=entry["code"]
        )
    for remark in remarks or ():
        print(remark.message)
    return genome
