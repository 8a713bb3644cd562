from pathlib import Path
from typing import Any

from hmmseg.genes.prior import save_prior
from hmmseg.genes.training import build_prior
from hmmseg.study.finder.sources import load_genome


def main(fetched: list[Path], prior: Path, genomes: dict[str, Any], credit: str) -> None:
    train = [load_genome(name, entry, fetched) for name, entry in genomes.items()]
    save_prior(build_prior(train, credit), prior)
