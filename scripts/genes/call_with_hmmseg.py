from collections.abc import Iterator
from pathlib import Path
from typing import Any

from hmmseg.genes.calling import call_genes
from hmmseg.genes.prior import load_prior
from hmmseg.study.finder.trials import call_each_genome

_FIELDS = ["record", "start", "end", "strand", "probability", "start_probability"]


def main(pieces: Path, prior: Path, calls: Path, each_alone: bool, adapt: bool) -> None:
    loaded = load_prior(prior)

    def finder(sequences: list[bytes], _: int) -> Iterator[tuple[Any, ...]]:
        """It is not told the genetic code."""
        found = call_genes(sequences, prior=loaded, meta=each_alone, adapt=adapt)
        for record, start, end, strand, of_gene, of_start in found.genes[_FIELDS].tolist():
            code = int(found.codes[record])
            yield record, start, end, strand, code, round(of_gene, 6), round(of_start, 6)

    call_each_genome(pieces, calls, finder)
