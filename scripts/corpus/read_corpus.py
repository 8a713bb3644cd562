from pathlib import Path
from typing import Any

from hmmseg.corpora.chains import save_chains
from hmmseg.corpora.reading import read_chains


def main(source: Path, corpus: Path, labels: str, reading: dict[str, Any]) -> None:
    save_chains(corpus, read_chains(source, labels, **reading))
