"""hmmseg segment."""

from argparse import Namespace

from hmmseg.cli.inputs import check_files, read_options
from hmmseg.cli.outputs import DELIMITERS, min_gene, output_format
from hmmseg.cli.running import run_method, settings_for, usable
from hmmseg.corpora.formats import bed
from hmmseg.corpora.intervals import path_features, write_features
from hmmseg.corpora.reading import read_sequences
from hmmseg.corpora.writing import fasta_record
from hmmseg.files import write_text
from hmmseg.model.storage import load_model
from hmmseg.study.classes import likeliest_classes
from hmmseg.tsv import write_rows


def run(chosen: Namespace) -> None:
    check_files(chosen)
    form = output_format(chosen, "fasta", "gff3", "bed")
    model = load_model(chosen.model)
    settings, least = settings_for(chosen, model, chosen.method), min_gene(chosen, model)
    sequences = usable(chosen, model, read_sequences(chosen.data, **read_options(chosen)))
    if form == "bed":
        bed.check_ids(sequences)  # before the long work
    results = run_method(chosen, model, sequences, settings).items()
    if form in DELIMITERS:
        rows = [{"id": n} | r.figures() | likeliest_classes(model.states, r) for n, r in results]
        write_rows(chosen.output, rows, delimiter=DELIMITERS[form])
    elif form == "fasta":
        write_text(chosen.output, "".join(fasta_record(name, r.best.path) for name, r in results))
    else:
        paths = {name: result.best.path for name, result in results}
        features = path_features(sequences, paths, model.labelling, least)
        write_features(chosen.output, features, sequences, form)
