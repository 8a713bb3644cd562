from pathlib import Path

from hmmseg.corpora.download import fetch
from hmmseg.corpora.sources import SOURCES


def main(target: Path, mirror: str | None) -> None:
    source = SOURCES[target.name]
    fetch(source.url, source.sha256, target, mirror)
