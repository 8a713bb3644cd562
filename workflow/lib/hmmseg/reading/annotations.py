"""Annotations as labels: matching the features of a file to sequences, and painting them."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from functools import partial
from typing import cast

from hmmseg.errors import InputError, located, warn
from hmmseg.reading.known_formats import MARKED
from hmmseg.records import gene_states, named_states
from hmmseg.records.features import Annotation, Feature, on_circle
from hmmseg.records.record import Entry

# Types that stand for a sequence itself, when they cover all of it.
_LANDMARKS = {"chromosome", "contig", "plasmid", "region", "scaffold", "source", "supercontig"}
_IDS_SHOWN = 5


def parse_annotation(lines: Sequence[str], name: str) -> Annotation | None:
    """None if the file is no annotation. Its name counts only if its content is unclear."""
    found = [form for form in MARKED.values() if form.features and form.call(form.evidence, lines)]
    if not (found or any(line.lstrip().startswith(">") for line in lines)):
        suffixes = set(name.lower().split(".")[1:])
        found = [form for form in MARKED.values() if suffixes & set(form.suffixes.split())]
    return cast("Annotation", found[0].call(found[0].features, lines)) if found else None


def with_annotation(
    entries: Sequence[Entry],
    annotation: Annotation,
    scheme: str,
    name: str,
    state_names: dict[str, str] | None = None,
    skip_bad: bool = False,
) -> list[Entry]:
    """Label the sequences: with the states of genes, or else by the features' types or names.

    Args:
        name: The annotation's file, for messages.
        state_names: The name that each state stands for; new ones are added to it.
        skip_bad: Leave out the features that fit no sequence, rather than refuse the file.
    """
    lengths = {entry.id: _length(entry) for entry in entries}
    names = {} if state_names is None else state_names
    as_genes = scheme == gene_states.SCHEME
    with located(name):
        usable = _usable(annotation, lengths, as_genes, name, skip_bad)
        if not as_genes:
            named_states.add_states((feature.kind for feature in usable), names)
    if state_names is None and any(state != kind for state, kind in names.items()):
        warn(
            f"{name}: the states are {describe_states(names)}; "
            "for several files to share states, read each with the same dict as state_names"
        )
    by_record: dict[str, list[Feature]] = {record: [] for record in lengths}
    for feature in usable:
        by_record[feature.record].append(feature)

    paint = (
        gene_states.paint_genes if as_genes else partial(named_states.paint_features, names=names)
    )
    return [
        e if e.fault else e._replace(labels=paint(lengths[e.id], by_record[e.id])) for e in entries
    ]


def describe_states(names: Mapping[str, str]) -> str:
    meanings = [f"{state} for {name!r}" for state, name in names.items()]
    return ", ".join([*meanings, f"{named_states.BACKGROUND!r} outside the features"])


def _length(entry: Entry) -> int:
    return len("".join(entry.sequence.split()).removesuffix("*"))


def _usable(
    annotation: Annotation, lengths: Mapping[str, int], as_genes: bool, name: str, skip_bad: bool
) -> list[Feature]:
    """The features to paint, with one warning that counts the others by cause."""
    _check_ids(annotation, lengths, name, skip_bad)
    given = annotation.coding if as_genes else annotation.features
    noun = "coding sequences" if as_genes else "features"
    usable, causes = [], Counter[str]()
    for feature in given:
        length = lengths.get(feature.record, 0)
        laps = 2 if feature.record in annotation.circular else 1
        end = max((part.end for part in feature.parts), default=0)
        widest = max((part.end - part.start for part in feature.parts), default=0)
        if feature.record not in lengths:
            causes["on a sequence that is not given"] += 1
        elif end > laps * length or widest > length:
            if not skip_bad:
                raise InputError(
                    f"{f'line {feature.line}: ' if feature.line else ''}a feature ends at {end:,}, "
                    f"but {feature.record!r} has {length:,} positions; is this its annotation? "
                    "(Across the origin, GFF3 needs Is_circular=true on the sequence's own row.)"
                )
            causes["beyond the end of the sequence"] += 1
        elif cause := feature.flaw or _why_left_out(feature, length, as_genes):
            causes[cause] += 1
        else:
            usable.append(on_circle(feature, length) if end > length else feature)
    reasons = "; ".join(f"{count:,} {cause}" for cause, count in causes.most_common())
    if as_genes and not usable and annotation.features:
        kinds = _listed({feature.kind: None for feature in annotation.features})
        raise InputError(f"it has no usable CDS: {reasons or f'its features are of type {kinds}'}")
    if causes:
        warn(f"{name}: left out {causes.total():,} of {len(given):,} {noun}: {reasons}")
    return usable


def _why_left_out(feature: Feature, length: int, as_genes: bool) -> str | None:
    if not feature.length:
        return "of no length"
    if as_genes:
        return gene_states.why_not_a_gene(feature)
    if feature.kind in _LANDMARKS and feature.length == length:
        return "standing for a whole sequence"
    return None


def _check_ids(annotation: Annotation, lengths: Mapping[str, int], name: str, skip: bool) -> None:
    annotated = dict.fromkeys(feature.record for feature in annotation.features)
    strangers = [record for record in annotated if record not in lengths]
    if strangers and not (skip and len(strangers) < len(annotated)):
        raise InputError(
            f"its ids do not match the sequences: it has features on {_listed(strangers)}, "
            f"but the sequences are {_listed(lengths)}"
        )
    for record, extent in annotation.extents.items():
        if extent > lengths.get(record, extent) and record not in annotation.circular and not skip:
            raise InputError(
                f"it gives {record!r} {extent:,} positions, but the sequence has "
                f"{lengths[record]:,}; is this its annotation?"
            )
    if bare := [r for r in lengths if r not in annotated and r not in annotation.extents]:
        warn(
            f"{name}: it does not mention {len(bare):,} of {len(lengths):,} sequences "
            f"({_listed(bare)}); they are labelled as having no features"
        )


def _listed(ids: Collection[str]) -> str:
    shown = ", ".join(repr(name[:80]) for name in list(ids)[:_IDS_SHOWN])
    return shown + (f" and {len(ids) - _IDS_SHOWN:,} more" if len(ids) > _IDS_SHOWN else "")
