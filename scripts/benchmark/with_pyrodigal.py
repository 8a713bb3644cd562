"""FASTA to GFF3 with Pyrodigal: python with_pyrodigal.py single|meta INPUT OUTPUT."""

import sys
from pathlib import Path

import pyrodigal


def main(mode: str, source: str, target: str) -> None:
    blocks = (block.partition("\n") for block in Path(source).read_text().split(">")[1:])
    sequences = {name: body.replace("\n", "") for name, _, body in blocks}
    finder = pyrodigal.GeneFinder(meta=mode == "meta")
    if mode == "single":
        finder.train(*sequences.values())
    with open(target, "w") as file:
        for name, sequence in sequences.items():
            finder.find_genes(sequence).write_gff(file, name)


if __name__ == "__main__":
    main(*sys.argv[1:])
