"""FASTA to GFF3 with Orphos, which has no proteins to write: single|meta FOLDER INPUT..."""

import sys
from pathlib import Path

import orphos


def main(mode: str, folder: str, *sources: str) -> None:
    options = orphos.OrphosOptions(mode=mode, format="gff", num_threads=1)
    for source in sources:
        found = orphos.analyze_file(source, options)
        Path(folder, f"{Path(source).stem}.gff3").write_text(found.output)


if __name__ == "__main__":
    main(*sys.argv[1:])
