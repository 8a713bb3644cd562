"""hmmseg posterior."""

from argparse import Namespace
from collections.abc import Mapping
from itertools import islice

from hmmseg.cli.inputs import check_files, read_options
from hmmseg.cli.output_format import DELIMITERS, output_format
from hmmseg.cli.running import run_method, settings_for, usable
from hmmseg.errors import InputError
from hmmseg.formats import bed
from hmmseg.formats.bedgraph import write_bedgraph
from hmmseg.io.files import replacing
from hmmseg.io.tsv import format_rows
from hmmseg.methods.batch import Segmented
from hmmseg.model.hmm import DirichletHMM
from hmmseg.model.storage import load_model
from hmmseg.reading.reader import read_sequences
from hmmseg.records.schemes import state_names, state_tracks

_ROWS_AT_ONCE = 20_000


def run(chosen: Namespace) -> None:
    check_files(chosen)
    model = load_model(chosen.model)
    settings = settings_for(chosen, model, chosen.method)
    tracks = state_tracks(model.states, model.labelling, chosen.states)
    sequences = usable(chosen, model, read_sequences(chosen.data, **read_options(chosen, model)))
    form = output_format(chosen, "bedgraph")
    if chosen.states and form != "bedgraph":
        raise InputError("--state chooses a track of bedGraph; the table has every state")
    if form == "bedgraph":
        bed.check_ids(sequences)  # before the long work
    results = run_method(chosen, model, sequences, settings)
    if form == "bedgraph":
        found = {n: r.probabilities for n, r in results.items() if r.probabilities is not None}
        write_bedgraph(chosen.output, found, tracks)
    else:
        _write_table(chosen.output, DELIMITERS[form], model, sequences, results)


def _write_table(
    output: str,
    delimiter: str,
    model: DirichletHMM,
    sequences: Mapping[str, str],
    results: Mapping[str, Segmented],
) -> None:
    names = {state: state for state in model.states} | state_names(model.labelling)
    header = ["id", "position", "symbol", "state", *(f"p_{names[s]}" for s in model.states)]
    with replacing(output) as file:
        file.write(format_rows([header], delimiter).encode())
        for name, result in results.items():
            assert result.probabilities is not None
            columns = zip(sequences[name], result.best.path, result.probabilities, strict=True)
            rows = (
                [name, position, symbol, names[state], *(f"{p:.6f}" for p in values.tolist())]
                for position, (symbol, state, values) in enumerate(columns, 1)
            )
            while text := format_rows(islice(rows, _ROWS_AT_ONCE), delimiter):
                file.write(text.encode())
