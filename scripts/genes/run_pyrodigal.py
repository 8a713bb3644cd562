from pathlib import Path
from typing import Any

import pyrodigal

from hmmseg.formats.writing import write_features
from hmmseg.records.features import CODING, FORWARD, REVERSE, Feature, Part
from hmmseg.study.corpora.chains import load_chains


def main(test: Path, genes: Path, single: bool, genetic_code: Any) -> None:
    sequences = {chain.id: chain.sequence for chain in load_chains(test)}
    finder = pyrodigal.GeneFinder(meta=not single)
    if single:
        finder.train(*sequences.values(), translation_table=genetic_code)
    found = []
    for name, sequence in sequences.items():
        for gene in finder.find_genes(sequence):
            part = Part(gene.begin - 1, gene.end, FORWARD if gene.strand > 0 else REVERSE)
            feature = Feature(name, CODING, (part,))
            found.append(feature.with_open_ends(gene.partial_begin, gene.partial_end))
    write_features(genes, found, sequences)
