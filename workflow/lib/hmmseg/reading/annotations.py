"""Annotations as labels: matching the features of a file to sequences, and painting them."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any

from hmmseg.errors import InputError, located, warn
from hmmseg.formats import bed, gff3
from hmmseg.records import gene_states, named_states
from hmmseg.records.features import (
    CODING,
    FORWARD,
    NO_STRAND,
    REVERSE,
    Annotation,
    Feature,
    Part,
    on_circle,
)
from hmmseg.records.record import Entry

# Types that stand for a sequence itself, when they cover all of it.
_LANDMARKS = {"chromosome", "contig", "plasmid", "region", "scaffold", "source", "supercontig"}
_IDS_SHOWN = 5


def parse_annotation(lines: Sequence[str], name: str) -> Annotation | None:
    """None if the file is neither GFF3 nor BED. Its name counts only if its content is unclear."""
    if gff3.is_gff3(lines):
        return gff3.parse_gff3(lines)
    if bed.is_bed(lines):
        return bed.parse_bed(lines)
    if not any(line.lstrip().startswith(">") for line in lines):
        suffixes = name.lower().split(".")[1:]
        if "bed" in suffixes:
            return bed.parse_bed(lines)
        if {"gff", "gff3", "gtf"} & set(suffixes):
            return gff3.parse_gff3(lines)
    return None


def from_genbank(records: Iterable[Any]) -> Annotation:
    """The features of Biopython's SeqRecords."""
    features, extents = [], {}
    for record in records:
        features += [_genbank_feature(record.id, feature) for feature in record.features]
        extents[record.id] = 0
    coding = [feature for feature in features if feature.kind == CODING]
    return Annotation(features, coding, extents=extents)


def _genbank_feature(record: str, given: Any) -> Feature:
    from Bio.SeqFeature import AfterPosition, BeforePosition, UnknownPosition  # slow to import

    feature = Feature(record, given.type, ())
    places = given.location.parts if given.location is not None else []
    if not places or any(isinstance(x, UnknownPosition) for p in places for x in (p.start, p.end)):
        return feature._replace(flaw="with no readable location")
    if any(place.ref not in (None, record) for place in places):
        return feature._replace(flaw="partly on another sequence")
    if given.type == CODING and given.qualifiers.keys() & {"pseudo", "pseudogene"}:
        return feature._replace(flaw="of a pseudogene")
    first_codon = given.qualifiers.get("codon_start", ["1"])[0]
    if first_codon not in ("1", "2", "3"):
        return feature._replace(flaw="whose codon_start is not 1, 2 or 3")

    def open_ends(place: Any) -> tuple[bool, bool]:
        ends = isinstance(place.start, BeforePosition), isinstance(place.end, AfterPosition)
        return ends[::-1] if place.strand == -1 else ends

    strands = {1: FORWARD, -1: REVERSE}
    return feature._replace(
        parts=tuple(
            Part(int(p.start), int(p.end), strands.get(p.strand, NO_STRAND)) for p in places
        ),
        phase=int(first_codon) - 1,
        lacks_start=open_ends(places[0])[0],
        lacks_stop=open_ends(places[-1])[1],
    )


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
    with located(name):
        usable = _usable(annotation, lengths, scheme == gene_states.SCHEME, name, skip_bad)
        if scheme != gene_states.SCHEME:
            named_states.add_states((feature.kind for feature in usable), names)
    if state_names is None and any(state != kind for state, kind in names.items()):
        warn(
            f"{name}: the states are {describe_states(names)}; "
            "for several files to share states, read each with the same dict as state_names"
        )
    by_record: dict[str, list[Feature]] = {record: [] for record in lengths}
    for feature in usable:
        by_record[feature.record].append(feature)

    def labels(entry: Entry) -> str:
        if scheme == gene_states.SCHEME:
            return gene_states.paint_genes(lengths[entry.id], by_record[entry.id])
        return named_states.paint_features(lengths[entry.id], by_record[entry.id], names)

    return [entry if entry.fault else entry._replace(labels=labels(entry)) for entry in entries]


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
