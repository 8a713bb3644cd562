from pathlib import Path
from typing import Any

from hmmseg.reading.reader import read_chains
from hmmseg.study.corpora.chains import save_chains


def main(source: Path, corpus: Path, labels: str, reading: dict[str, Any]) -> None:
    save_chains(corpus, read_chains(source, labels, **reading))
