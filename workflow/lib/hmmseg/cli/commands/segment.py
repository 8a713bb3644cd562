"""hmmseg segment."""

from argparse import Namespace

from hmmseg.cli.inputs import check_files, read_options
from hmmseg.cli.output_format import DELIMITERS, min_gene, output_format
from hmmseg.cli.running import run_on_records, settings_for, usable
from hmmseg.errors import warn
from hmmseg.formats import bed
from hmmseg.formats.writing import fasta_record, write_features
from hmmseg.genes.from_paths.calls import path_features
from hmmseg.io.files import write_text
from hmmseg.io.tsv import write_rows
from hmmseg.model.storage import load_model
from hmmseg.reading.reader import read_sequences
from hmmseg.records.classes import likeliest_classes
from hmmseg.records.schemes import is_gene_model

_ENOUGH_TO_ADAPT = 50_000  # bases


def run(chosen: Namespace) -> None:
    check_files(chosen)
    model = load_model(chosen.model)
    settings, least = settings_for(chosen, model, chosen.method), min_gene(chosen, model)
    sequences = usable(chosen, model, read_sequences(chosen.data, **read_options(chosen, model)))
    form = output_format(chosen, "fasta", "gff3", "bed", of_genes=is_gene_model(model.labelling))
    if form == "bed":
        bed.check_ids(sequences)  # before the long work
    short = [len(text) for text in sequences.values() if len(text) < _ENOUGH_TO_ADAPT]
    mostly_short = len(short) > 1 and 2 * sum(short) > sum(map(len, sequences.values()))
    if mostly_short and is_gene_model(model.labelling) and not chosen.together:
        warn("most of the sequence is in short records; if they are of one genome, use --together")
    results = run_on_records(chosen, model, sequences, settings).items()
    if form in DELIMITERS:
        rows = [{"id": n} | r.figures() | likeliest_classes(model.states, r) for n, r in results]
        write_rows(chosen.output, rows, delimiter=DELIMITERS[form])
    elif form == "fasta":
        write_text(chosen.output, "".join(fasta_record(name, r.best.path) for name, r in results))
    else:
        paths = {name: result.best.path for name, result in results}
        features = path_features(sequences, paths, model.labelling, least)
        write_features(chosen.output, features, sequences, form)
