"""hmmseg posterior."""

from argparse import Namespace

from hmmseg.cli.inputs import check_files, read_options
from hmmseg.cli.running import run_method, settings_for, usable
from hmmseg.corpora.reading import read_sequences
from hmmseg.files import replacing
from hmmseg.model.storage import load_model
from hmmseg.tsv import format_rows


def run(chosen: Namespace) -> None:
    check_files(chosen)
    model = load_model(chosen.model)
    settings = settings_for(chosen, model, "posterior")
    sequences = usable(chosen, model, read_sequences(chosen.data, **read_options(chosen)))
    results = run_method(chosen, model, sequences, settings)
    header = ["id", "position", "symbol", "state", *(f"p_{state}" for state in model.states)]
    with replacing(chosen.output) as file:
        file.write(format_rows([header]).encode())
        for name, result in results.items():
            assert result.probabilities is not None
            columns = zip(sequences[name], result.best.path, result.probabilities, strict=True)
            rows = (
                [name, position, symbol, state, *(f"{value:.6f}" for value in values)]
                for position, (symbol, state, values) in enumerate(columns, 1)
            )
            file.write(format_rows(rows).encode())
