"""FASTA to GFF3 with Pyrodigal: [--proteins] single|meta FOLDER INPUT..."""

import sys
from contextlib import ExitStack
from pathlib import Path

import pyrodigal


def main(proteins: bool, mode: str, folder: str, *sources: str) -> None:
    for source in map(Path, sources):
        blocks = (block.partition("\n") for block in source.read_text().split(">")[1:])
        sequences = {name: body.replace("\n", "") for name, _, body in blocks}
        finder = pyrodigal.GeneFinder(meta=mode == "meta")
        if mode == "single":
            finder.train(*sequences.values())
        with ExitStack() as stack:
            endings = ["gff3", "faa"][: 1 + proteins]
            paths = (Path(folder, f"{source.stem}.{ending}") for ending in endings)
            files = [stack.enter_context(path.open("w")) for path in paths]
            for name, sequence in sequences.items():
                genes = finder.find_genes(sequence)
                genes.write_gff(files[0], name)
                if proteins:
                    genes.write_translations(files[1], name)


if __name__ == "__main__":
    wanted = sys.argv[1] == "--proteins"
    main(wanted, *sys.argv[1 + wanted :])
