"""The files that the gene finders get: real genomes, and contigs cut from them at random."""

import gzip
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import numpy as np

from hmmseg.errors import InputError
from hmmseg.io.tsv import read_rows
from hmmseg.reading.dna import read_dna
from workloads import ROOT

CONTIG = 1500
_LINE = 60


def study_files(folder: Path) -> dict[str, Path]:
    """The file with the sequences of each genome of the gene study, in the order of its table."""
    rows = [row for row in read_rows(ROOT / "config/genomes.tsv") if row["holds"] == "sequences"]
    files = {row["genome"]: folder / row["file"] for row in rows}
    if missing := [file.name for file in files.values() if not file.exists()]:
        raise InputError(
            f"{folder} has no {missing[0]}; the workflow's target genes fetches it, "
            "or --data names another folder"
        )
    return files


def bases_in(file: Path) -> list[bytes]:
    return read_dna(file).sequences


def contigs(genomes: Sequence[Sequence[bytes]], count: int) -> Iterator[bytes]:
    """From each genome's longest record in turn: a simulated metagenome, without any errors."""
    longest = [max(records, key=len) for records in genomes]
    for number, place in enumerate(np.random.default_rng(0).random(count)):
        record = longest[number % len(longest)]
        start = int(place * (len(record) - CONTIG))
        yield record[start : start + CONTIG]


def write_fasta(path: Path, sequences: Iterable[bytes]) -> Path:
    with gzip.open(path, "wb", 1) if path.suffix == ".gz" else path.open("wb") as file:
        for number, sequence in enumerate(sequences, 1):
            lines = (sequence[at : at + _LINE] for at in range(0, len(sequence), _LINE))
            file.write(b">record%d\n%b\n" % (number, b"\n".join(lines)))
    return path
