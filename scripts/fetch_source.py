from pathlib import Path

from hmmseg.corpora.download import fetch
from hmmseg.corpora.sources import SOURCES


def main(target: Path, sha256: str, mirror: str | None) -> None:
    fetch(SOURCES[target.name].url, sha256, target, mirror)
