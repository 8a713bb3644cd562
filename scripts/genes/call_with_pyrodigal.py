from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pyrodigal

from hmmseg.study.finder.trials import call_each_genome


def main(pieces: Path, calls: Path, each_alone: bool) -> None:
    def finder(sequences: list[bytes], code: Any) -> Iterator[tuple[int, ...]]:
        """Its ready models choose their own code; it trains itself where it advises that."""
        single = not each_alone and sum(map(len, sequences)) >= pyrodigal.IDEAL_SINGLE_GENOME
        model = pyrodigal.GeneFinder(meta=not single)
        if single:
            model.train(*sequences, translation_table=code)
        for record, sequence in enumerate(sequences):
            for gene in model.find_genes(sequence):
                yield record, gene.begin - 1, gene.end, gene.strand, gene.translation_table

    call_each_genome(pieces, calls, finder)
