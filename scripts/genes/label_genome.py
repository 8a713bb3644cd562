from pathlib import Path

from hmmseg.errors import InputError, located
from hmmseg.io.files import read_text
from hmmseg.io.tsv import write_rows
from hmmseg.reading.annotations import parse_annotation
from hmmseg.reading.reader import read_chains
from hmmseg.study.corpora.chains import save_chains
from hmmseg.study.corpora.download import verify
from hmmseg.study.genomes.pieces import SPAN_COLUMNS, pieces_of


def main(
    sequences: Path,
    annotation: Path,
    labelled: Path,
    tests: list[Path],
    true_genes: list[Path],
    cuts: list[dict[str, int] | None],
    checksums: list[str],
) -> None:
    for source, sha256 in zip((sequences, annotation), checksums, strict=True):
        verify(source.read_bytes(), sha256, str(source))
    chains = read_chains(sequences, "genes", label_file=annotation)
    features = parse_annotation(read_text(annotation).split("\n"), annotation.name)
    if features is None:
        raise InputError(f"{annotation}: an annotation must be GFF3 or BED")
    save_chains(labelled, chains)
    for cut, test, genes in zip(cuts, tests, true_genes, strict=True):
        with located(str(sequences)):
            pieces, spans = pieces_of(chains, features.coding, **cut or {})
        save_chains(test, pieces)
        write_rows(genes, spans, SPAN_COLUMNS)
