"""Annotations as labels: fitting the features of a file to sequences, and painting them."""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import partial
from typing import cast

from hmmseg.errors import InputError, located, warn
from hmmseg.formats import bed
from hmmseg.reading import codon_checks, foreign
from hmmseg.reading.known_formats import MARKED
from hmmseg.reading.matching import listed, matched
from hmmseg.records import gene_states, named_states, residues
from hmmseg.records.features import CODING, Annotation, Feature, on_circle
from hmmseg.records.record import Entry

# Types that stand for a sequence itself, when they cover all of it.
_LANDMARKS = {"chromosome", "contig", "plasmid", "region", "scaffold", "source", "supercontig"}
_ELSEWHERE, _BEYOND = "on a sequence that is not given", "beyond the end of the sequence"


def parse_annotation(
    lines: Sequence[str], name: str, format: str | None = None
) -> Annotation | None:
    """None if the file is no annotation. Its name counts only if its content is unclear."""
    forms = [form for form in MARKED.values() if form.features]
    form = (
        MARKED.get(format)
        if format
        else next((f for f in forms if f.call(f.evidence, lines)), None)
    )
    if not (form or format or any(line.lstrip().startswith(">") for line in lines)):
        foreign.refuse_foreign(lines, None)
        suffixes = set(name.lower().split(".")[1:])
        form = next((f for f in forms if suffixes & set(f.suffixes.split())), None)
    if form is MARKED["bed"] and not format:
        bed.refuse_bedgraph(lines, name)
    return cast("Annotation", form.call(form.features, lines)) if form else None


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
    if not (sequences := {e.id: symbols_of(e) for e in entries if not e.fault}):
        return list(entries)
    names = {} if state_names is None else state_names
    as_genes = scheme == gene_states.SCHEME
    annotation = fitted(annotation, sequences, as_genes, name, skip_bad)
    usable = [f for f in (annotation.coding if as_genes else annotation.features) if not f.flaw]
    if not as_genes:
        with located(name):
            named_states.add_states((feature.kind for feature in usable), names)
    if state_names is None and any(state != kind for state, kind in names.items()):
        warn(
            f"{name}: the states are {describe_states(names)}; "
            "for several files to share states, read each with the same dict as state_names"
        )
    by_record: dict[str, list[Feature]] = {record: [] for record in sequences}
    for feature in usable:
        by_record[feature.record].append(feature)
    paint = (
        gene_states.paint_genes if as_genes else partial(named_states.paint_features, names=names)
    )
    labels = {record: paint(len(sequences[record]), own) for record, own in by_record.items()}
    return [e if e.fault else e._replace(labels=labels[e.id]) for e in entries]


def describe_states(names: Mapping[str, str]) -> str:
    meanings = [f"{state} for {name!r}" for state, name in names.items()]
    return ", ".join([*meanings, f"{named_states.BACKGROUND!r} outside the features"])


def symbols_of(entry: Entry) -> str:
    return "".join(entry.sequence.split()).removesuffix("*")


def fitted(
    annotation: Annotation, sequences: Mapping[str, str], as_genes: bool, name: str, skip_bad: bool
) -> Annotation:
    """The annotation, with its coding sequences (``as_genes``) or else its features made ready.

    They are then on the sequences and under their ids, and each that cannot be used has a flaw.
    One warning counts those by cause.
    """
    with located(name):
        _check_rows(annotation, as_genes, name, skip_bad)
        annotation = matched(annotation, sequences, name, skip_bad)
        given = annotation.coding if as_genes else annotation.features
        found = [_placed(f, sequences, annotation, as_genes, skip_bad) for f in given]
        are_bases = as_genes and residues.kind_of(list(sequences.values())) != residues.PROTEIN
        for mend in (codon_checks.with_true_phases, codon_checks.with_stop_codons) * are_bases:
            found, note = mend(found, sequences)
            if note:
                warn(f"{name}: {note}")
        found = [_judged(f, len(sequences.get(f.record, "")), as_genes) for f in found]
        causes = Counter(feature.flaw for feature in found if feature.flaw)
        reasons = "; ".join(f"{count:,} {cause}" for cause, count in causes.most_common())
        if as_genes and causes.total() == len(found) and annotation.features:
            kinds = (
                f"its features are of type {listed({f.kind: None for f in annotation.features})}"
            )
            raise InputError(f"it has no usable CDS: {reasons or kinds}")
    if causes:
        noun = "coding sequences" if as_genes else "features"
        warn(f"{name}: left out {causes.total():,} of {len(given):,} {noun}: {reasons}")
    for doubt in codon_checks.doubts_about(found, sequences) if are_bases else ():
        warn(f"{name}: {doubt}")
    kept = [feature for feature in found if feature.flaw not in (_ELSEWHERE, _BEYOND)]
    marked = [
        on_circle(f, len(sequences[f.record])) for f in annotation.marked if f.record in sequences
    ]
    annotation = annotation._replace(marked=marked, circular=annotation.circular & sequences.keys())
    return annotation._replace(coding=kept) if as_genes else annotation._replace(features=kept)


def _check_rows(annotation: Annotation, as_genes: bool, name: str, skip_bad: bool) -> None:
    bad = annotation.bad_rows
    used = [row for row in bad if not as_genes or row.kind in ("", CODING)]
    if used and not skip_bad:
        raise InputError(f"{used[0].fault}; --skip-bad leaves out bad rows")
    if bad:
        unused = "" if used else " of types that are not used"
        warn(f"{name}: passed over {len(bad):,} bad row(s){unused}, first {(used or bad)[0].fault}")


def _placed(
    feature: Feature,
    sequences: Mapping[str, str],
    annotation: Annotation,
    as_gene: bool,
    skip_bad: bool,
) -> Feature:
    """With a flaw, or an error, unless it lies on its sequence or runs once around the origin."""
    if not feature.parts:
        return feature
    if feature.record not in sequences:
        return feature._replace(flaw=_ELSEWHERE)
    bases, end = sequences[feature.record], max(part.end for part in feature.parts)
    if end <= len(bases):
        return feature
    if end <= 2 * len(bases) and all(part.end - part.start <= len(bases) for part in feature.parts):
        if feature.record in annotation.circular:
            return feature
        # Rows that were cut from a file lose the mark of a circle, but the stop codon shows it.
        crosses = as_gene and min(feature.parts).start < len(bases)
        if crosses and (feature.flaw or codon_checks.has_stop(feature, bases)):
            return feature
    if skip_bad:
        return feature._replace(flaw=_BEYOND)
    raise InputError(
        f"{f'line {feature.line}: ' if feature.line else ''}a feature ends at {end:,}, "
        f"but {feature.record!r} has {len(bases):,} positions; is this its annotation? "
        "(Across the origin, GFF3 needs Is_circular=true on the sequence's own row.)"
    )


def _judged(feature: Feature, length: int, as_gene: bool) -> Feature:
    if feature.flaw in (_ELSEWHERE, _BEYOND):
        return feature
    flaw = feature.flaw or (None if feature.length else "of no length")
    if as_gene:
        flaw = flaw or gene_states.why_not_a_gene(feature)
    elif feature.kind.lower() in _LANDMARKS and feature.length == length:
        flaw = "standing for a whole sequence"
    return on_circle(feature, length)._replace(flaw=flaw)
