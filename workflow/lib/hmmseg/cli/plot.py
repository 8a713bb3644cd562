"""hmmseg plot."""

from argparse import Namespace
from pathlib import Path

from hmmseg.cli.inputs import check_files, label_scheme, read_options
from hmmseg.cli.running import USUAL_METHODS, run_method, settings_for, usable
from hmmseg.corpora.reading import read
from hmmseg.corpora.states import SCHEMES
from hmmseg.errors import InputError, located, warn
from hmmseg.files import display_name
from hmmseg.model.storage import load_model
from hmmseg.study.figures.style import check_format
from hmmseg.study.figures.tracks import Panel, plot_tracks

_USUAL_PANELS, _MOST_PANELS = 5, 50


def run(chosen: Namespace) -> None:
    check_files(chosen)
    check_format(Path(chosen.output))
    model = load_model(chosen.model)
    settings = {m: settings_for(chosen, model, m) for m in chosen.methods or USUAL_METHODS}
    records = {record.id: record for record in read(chosen.data, **read_options(chosen))}
    ids = chosen.ids or list(records)[:_USUAL_PANELS]
    if missing := [name for name in ids if name not in records]:
        raise InputError(f"{display_name(chosen.data)}: no record has the id {missing[0]!r}")
    if len(ids) > _MOST_PANELS:
        raise InputError(f"{len(ids)} sequences exceed the limit of {_MOST_PANELS} in one figure")
    if not chosen.ids and len(records) > len(ids):
        warn(f"drew the first {len(ids)} of {len(records):,} sequences; --id chooses others")

    sequences = usable(chosen, model, [records[name] for name in ids])
    results = {m: run_method(chosen, model, sequences, each) for m, each in settings.items()}
    panels = []
    for name in sequences:
        tracks = {}
        if labels := records[name].labels:
            with located(f"{display_name(chosen.data)}: record {name!r}"):
                tracks["labels"] = SCHEMES[label_scheme(chosen, model.states)](labels)
        tracks |= {method: found[name].best.path for method, found in results.items()}
        probabilities = results["posterior"][name].probabilities if "posterior" in results else None
        panels.append(Panel(name, tracks, probabilities))
    plot_tracks([Path(chosen.output)], panels, model.states)
