from pathlib import Path

import yaml

from hmmseg.io.files import write_text
from hmmseg.io.tsv import read_rows
from hmmseg.study import report
from hmmseg.study.corpora.chains import load_chains
from hmmseg.study.corpora.sources import SOURCES
from hmmseg.study.dataframes import read_frame, read_goodness, read_splits
from hmmseg.study.paper import answers, opening
from hmmseg.study.paper.findings import mixing_note
from hmmseg.study.paper.sensitivity import Changes, effect_of_fewer_starts, in_words
from hmmseg.study.table import load_tables, read_captions


def main(
    corpus: Path,
    settings: Path,
    cleaning: list[Path],
    findings: Path,
    wins: Path,
    verdicts: Path,
    goodness: list[Path],
    counts: list[Path],
    published_goodness: Path,
    leads: Path,
    accuracy: list[Path],
    evidence: list[Path],
    indexes: list[Path],
    figures: list[Path],
    captions: list[Path],
    template: Path,
    page: Path,
    name: str,
    changes: Changes,
    extras: list[str],
    reference: int,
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
    judged, correct, words = read_frame(verdicts), read_splits(accuracy), in_words(changes)
    sums, path_counts = read_goodness(goodness, published_goodness), read_splits(counts)
    firmness, winners = answers.firmness(judged), answers.winners(correct, read_splits(evidence))
    claims = firmness if config["corpus"] == "pdb" else None
    content = {
        "answer": opening.own_answer(winners[reference])
        if own
        else opening.paper_answer(sums, path_counts, claims),
        "extras": opening.extra_answers(sums, path_counts, extras),
        "wins": wins.read_text("utf-8").splitlines(),
        "mixing": mixing_note(correct),
        "words": words,
        "changed": answers.changed_verdicts(judged, words),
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
        "firmness": firmness,
        "winners": winners,
        "fewer_starts": effect_of_fewer_starts(read_frame(leads)),
        "tables": tables,
        "captions": read_captions(captions),
    }
    write_text(page, report.render(template, figures, content))
