from pathlib import Path
from typing import Any

from hmmseg.methods.batch import usable_sequences
from hmmseg.model.storage import load_model, save_model
from hmmseg.reading.reader import read_sequences
from hmmseg.study.shards import save_sequences


def main(
    source: Path,
    model: Path,
    sequences: Path,
    row_starts: Path,
    model_copy: Path,
    reading: dict[str, Any],
) -> None:
    prior = load_model(model)
    symbols = prior.alphabet + prior.unknown
    texts = {
        r.id: r.sequence
        for r in read_sequences(source, keep_case=True, alphabet=symbols, **reading)
    }
    usable = usable_sequences(prior, texts, str(source), reading["skip_bad"])
    save_sequences(sequences, row_starts, usable)
    save_model(prior, model_copy)
