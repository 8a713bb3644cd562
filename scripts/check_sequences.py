from pathlib import Path

from hmmseg.corpora.reading import read_sequences, warn_of_skipped
from hmmseg.errors import InputError, located
from hmmseg.methods.batch import keep_good, segment_all
from hmmseg.methods.segment import Settings
from hmmseg.model.storage import load_model, save_model
from hmmseg.model.symbols import warn_of_unknown
from hmmseg.tsv import write_rows


def main(source: Path, model: Path, sequences: Path, model_copy: Path, skip_bad: bool) -> None:
    prior = load_model(model)
    texts = {r.id: r.sequence for r in read_sequences(source, keep_case=True, skip_bad=skip_bad)}
    faults: list[str] = []
    with located(str(source)):
        results = segment_all(prior, list(texts.values()), Settings("viterbi"))
        good = keep_good(texts, results, faults if skip_bad else None)
        unknown = {name: result.unknown for name, result in good}
        if not unknown:
            raise InputError(f"no record can be segmented, first {faults[0]}")
    if faults:
        warn_of_skipped(str(source), faults, len(texts))
    warn_of_unknown(sum(unknown.values()), sum(map(bool, unknown.values())), prior.unknown)
    write_rows(sequences, [{"id": name, "sequence": texts[name]} for name in unknown])
    save_model(prior, model_copy)
