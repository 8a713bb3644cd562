from pathlib import Path

from hmmseg.study.corpora.download import fetch
from hmmseg.study.corpora.sources import SOURCES


def main(target: Path, mirror: str | None, url: str = "", sha256: str = "") -> None:
    """Without an address and a checksum, the file is one of the corpus pdb."""
    if not url:
        url, sha256 = SOURCES[target.name].url, SOURCES[target.name].sha256
    fetch(url, sha256, target, mirror)
