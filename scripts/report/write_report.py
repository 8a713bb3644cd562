from pathlib import Path

import yaml

from hmmseg.io.files import write_text
from hmmseg.io.tsv import read_rows
from hmmseg.study import report
from hmmseg.study.corpora.chains import load_chains
from hmmseg.study.corpora.sources import SOURCES
from hmmseg.study.dataframes import read_frame, read_splits
from hmmseg.study.paper import answers
from hmmseg.study.paper.sensitivity import effect_of_fewer_starts
from hmmseg.study.table import load_tables, read_captions


def main(
    corpus: Path,
    settings: Path,
    cleaning: list[Path],
    findings: Path,
    verdicts: Path,
    leads: Path,
    accuracy: list[Path],
    evidence: list[Path],
    indexes: list[Path],
    figures: list[Path],
    captions: list[Path],
    template: Path,
    page: Path,
    name: str,
) -> None:
    config_text = settings.read_text("utf-8")
    config = yaml.safe_load(config_text)
    lengths = [len(chain.sequence) for chain in load_chains(corpus)]
    checksums = {corpus.name: report.checksum(corpus)}
    tables = [table for index in indexes for table in load_tables(index)]
    own = config["corpus"] not in ("simulated", "pdb")
    if own:
        tables = [table.without_paper() for table in tables]
        checksums[config["corpus"]] = report.checksum(Path(config["corpus"]))
    content = {
        "name": name,
        "config": config,
        "config_text": config_text,
        "chains": len(lengths),
        "mean_length": sum(lengths) / len(lengths),
        "cleaning": [row for file in cleaning for row in read_rows(file)],
        "sources": SOURCES if config["corpus"] == "pdb" else {},
        "checksums": checksums,
        "versions": report.versions(),
        "commit": report.commit(Path(__file__).resolve().parents[2]),
        "findings": findings.read_text("utf-8").splitlines(),
        "own": own,
        "firmness": answers.firmness(read_frame(verdicts)),
        "winners": answers.winners(read_splits(accuracy), read_splits(evidence)),
        "fewer_starts": effect_of_fewer_starts(read_frame(leads)),
        "tables": tables,
        "captions": read_captions(captions),
    }
    write_text(page, report.render(template, figures, content))
