from pathlib import Path

from hmmseg.records.record import Record, in_windows, labelled
from hmmseg.study.corpora.chains import load_chains, save_chains


def main(genomes: list[Path], train: Path, window: int) -> None:
    records = [
        Record(f"{genome.parent.name}/{name}", sequence, labels)
        for genome in genomes
        for name, sequence, labels in load_chains(genome)
    ]
    save_chains(train, map(labelled, in_windows(records, window)))
