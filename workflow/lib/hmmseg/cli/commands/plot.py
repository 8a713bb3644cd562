"""hmmseg plot."""

from argparse import Namespace
from pathlib import Path
from typing import Any

from hmmseg.cli.inputs import check_files, labelling, read_options
from hmmseg.cli.running import run_method, several_settings, usable
from hmmseg.errors import InputError, located, warn
from hmmseg.io.files import display_name
from hmmseg.model.hmm import DirichletHMM
from hmmseg.model.storage import load_model
from hmmseg.plots import reading_frames
from hmmseg.plots.rows import Panel, plot_tracks, usual_looks
from hmmseg.plots.style import check_format
from hmmseg.reading.reader import read
from hmmseg.records import gene_states
from hmmseg.records.record import Record
from hmmseg.records.schemes import is_gene_model, state_names
from hmmseg.records.structure import relabel

_USUAL_PANELS, _MOST_PANELS = 5, 50
_LEGIBLE_LENGTH = 200_000


def run(chosen: Namespace) -> None:
    check_files(chosen)
    check_format(Path(chosen.output))
    model = load_model(chosen.model)
    settings = several_settings(chosen, model)
    rule = labelling(chosen, model.states, model.labelling)
    records = _chosen_records(chosen, model, rule)
    sequences = usable(chosen, model, records.values())
    results = {m: run_method(chosen, model, sequences, each) for m, each in settings.items()}
    panels = []
    for name in sequences:
        tracks = {"labels": labels} if (labels := records[name].labels) else {}
        tracks |= {method: found[name].best.path for method, found in results.items()}
        smoothed = results.get("posterior") or results.get("marginal")
        panel = Panel(name, tracks, smoothed[name].probabilities if smoothed else None)
        panels.append(panel.region(*chosen.region) if chosen.region else panel)
    if is_gene_model(model.labelling) and is_gene_model(rule):
        panels = [reading_frames.by_frame(panel, model.states) for panel in panels]
        plot_tracks(
            [Path(chosen.output)], panels, reading_frames.FRAMES, looks=reading_frames.LOOKS
        )
    else:
        names = state_names(rule)
        looks = usual_looks("".join(sorted({*model.states, *names})), names) if names else None
        plot_tracks([Path(chosen.output)], panels, model.states, looks=looks)


def _chosen_records(
    chosen: Namespace, model: DirichletHMM, rule: dict[str, Any]
) -> dict[str, Record]:
    source = display_name(chosen.data)
    # Labels are demanded only if the user points to them; otherwise the file may have none.
    demanded = chosen.label_file or chosen.labels == gene_states.SCHEME
    keywords = read_options(chosen, model) | (
        rule if demanded else {"min_helix": 1, "min_strand": 1}
    )
    records = {record.id: record for record in read(chosen.data, **keywords)}
    first = chosen.region[0] if chosen.region else 1
    reaching = [name for name, record in records.items() if len(record.sequence) >= first]
    ids = chosen.ids or (reaching or list(records))[:_USUAL_PANELS]
    if missing := [name for name in ids if name not in records]:
        raise InputError(f"{source}: no record has the id {missing[0]!r}")
    if len(ids) > _MOST_PANELS:
        raise InputError(f"{len(ids)} sequences exceed the limit of {_MOST_PANELS} in one figure")
    if not chosen.ids and len(records) > len(ids):
        warn(f"drew the first {len(ids)} of {len(records):,} sequences; --id chooses others")
    for name in dict.fromkeys(ids):
        length = len(records[name].sequence)
        if length < first:
            raise InputError(f"{source}: record {name!r} ends at {length:,}, before the region")
        if length > _LEGIBLE_LENGTH and not chosen.region:
            warn(f"{name!r} has {length:,} positions, too many to see; --region draws a part")
        if (labels := records[name].labels) and not demanded:
            least = rule.get("min_helix", 1), rule.get("min_strand", 1)
            with located(f"{source}: record {name!r}"):
                labels = relabel(labels, rule["labels"], *least)
            records[name] = records[name]._replace(labels=labels)
    return {name: records[name] for name in ids}
