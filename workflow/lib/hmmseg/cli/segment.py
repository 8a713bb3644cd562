"""hmmseg segment."""

from argparse import Namespace

from hmmseg.cli.inputs import check_files, read_options
from hmmseg.cli.running import run_method, settings_for, usable
from hmmseg.corpora.reading import read_sequences
from hmmseg.corpora.writing import fasta_record
from hmmseg.files import write_text
from hmmseg.model.storage import load_model
from hmmseg.options import FASTA_SUFFIXES
from hmmseg.study.classes import likeliest_classes
from hmmseg.tsv import write_rows


def run(chosen: Namespace) -> None:
    check_files(chosen)
    model = load_model(chosen.model)
    settings = settings_for(chosen, model, chosen.method)
    sequences = usable(chosen, model, read_sequences(chosen.data, **read_options(chosen)))
    results = run_method(chosen, model, sequences, settings).items()
    named_fasta = chosen.output.lower().removesuffix(".gz").endswith(FASTA_SUFFIXES)
    if chosen.output_format == "fasta" or (named_fasta and not chosen.output_format):
        write_text(chosen.output, "".join(fasta_record(name, r.best.path) for name, r in results))
    else:
        rows = [{"id": n} | r.figures() | likeliest_classes(model.states, r) for n, r in results]
        write_rows(chosen.output, rows)
