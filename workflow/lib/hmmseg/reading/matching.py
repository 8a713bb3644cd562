"""Which sequence each id of an annotation means, and whether it is the annotated sequence."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Hashable, Mapping
from typing import TypeVar

import numpy as np

from hmmseg.errors import InputError, warn
from hmmseg.model.symbols import code_points
from hmmseg.reading import codon_checks
from hmmseg.records.features import Annotation, Feature

_IDS_SHOWN = 5
_MOST_CHANGED = 0.01  # the share of bases that a correction of one sequence may change
_VERSION = re.compile(r"\.\d{1,3}\Z")
_Value = TypeVar("_Value")


def matched(
    annotation: Annotation, sequences: Mapping[str, str], name: str, skip_bad: bool
) -> Annotation:
    """The annotation under the ids of the sequences, after checking that it is theirs."""
    if pairs := _other_names(annotation, sequences):
        shown = ", ".join(f"{a[:80]!r} for {b[:80]!r}" for a, b in list(pairs.items())[:_IDS_SHOWN])
        warn(f"{name}: {len(pairs):,} of its ids were taken for a sequence's other id: {shown}")
        annotation = _renamed(annotation, pairs)
    annotated = dict.fromkeys(feature.record for feature in annotation.features if feature.parts)
    strangers = [record for record in annotated if record not in sequences]
    bare = [r for r in sequences if r not in annotated and r not in annotation.extents]
    # If every sequence is annotated, the other ids are of replicons that were left out.
    if strangers and bare and not (skip_bad and len(strangers) < len(annotated)):
        raise InputError(
            f"its ids do not match the sequences: it has features on {listed(strangers)}, "
            f"but the sequences are {listed(sequences)}"
        )
    if bare:
        warn(
            f"{name}: it does not mention {len(bare):,} of {len(sequences):,} sequences "
            f"({listed(bare)}); they are labelled as having no features"
        )
    found = [_difference(annotation, record, bases) for record, bases in sequences.items()]
    if differences := sorted(filter(None, found), key=lambda difference: not difference[0]):
        certain, text = differences[0]
        if certain and not skip_bad:
            raise InputError(f"{text}; is this its annotation?")
        warn(f"{name}: {text} ({len(differences):,} sequence(s) differ); is this its annotation?")
    return annotation


def _difference(annotation: Annotation, record: str, bases: str) -> tuple[bool, str] | None:
    """How the sequence differs from the annotated one, after whether that rules it out."""
    own, extent = annotation.bases.get(record, ""), annotation.extents.get(record, 0)
    if record in annotation.circular and extent > len(bases):
        ends = {part.end for f in annotation.coding if f.record == record for part in f.parts}
        extent *= extent not in ends  # it may count the overhang of a gene across the origin
    length = annotation.lengths.get(record) or extent or len(own) or len(bases)
    if length != len(bases):
        certain = record in annotation.lengths or extent > len(bases)
        return (
            certain,
            f"it gives {record!r} {length:,} positions, but the sequence has {len(bases):,}",
        )
    if own is bases or len(own) != len(bases) or not (changed := _changed(own, bases)):
        return None
    text = f"its own sequence of {record!r} differs from the given one at {changed:,} positions"
    return changed > _MOST_CHANGED * len(bases), text


def _changed(one: str, other: str) -> int:
    """The positions at which both have a base, and not the same."""
    one, other = (text.upper().replace("U", "T") for text in (one, other))
    if one == other or len(one) != len(other):
        return 0
    a, b, unknown = code_points(one), code_points(other), code_points("NX")
    return int(np.sum((a != b) & ~np.isin(a, unknown) & ~np.isin(b, unknown)))


def _other_names(annotation: Annotation, sequences: Mapping[str, str]) -> dict[str, str]:
    """Each id that no sequence has, but that beyond doubt means one, with that sequence's id."""
    ids = dict.fromkeys([*(f.record for f in annotation.features), *annotation.extents])
    if ids.keys() <= sequences.keys() or sequences.keys() <= ids.keys():
        return {}
    lengths = {record: n for record, n in {**annotation.extents, **annotation.lengths}.items() if n}
    genes: dict[str, list[Feature]] = {record: [] for record in ids}
    for gene in annotation.coding:
        genes[gene.record].append(gene)

    def proven(old: str, new: str) -> bool:
        own, bases = annotation.bases.get(old, ""), sequences[new]
        if lengths.get(old, len(bases)) != len(bases):
            return False
        return own.upper() == bases.upper() or codon_checks.fit_beyond_chance(genes[old], bases)

    def by_version(old: str, new: str) -> bool:
        # scaffold.1 and scaffold.2 are two contigs, but NC_1.1 and NC_1.2 are two versions.
        both = _VERSION.search(old) and _VERSION.search(new)
        return not both or _VERSION.sub("", old)[-1:].isdigit() or by_accession(old, new)

    def by_accession(old: str, new: str) -> bool:
        return lengths.get(old) == len(sequences[new]) or proven(old, new)

    pairs: dict[str, str] = {}

    def pair(
        ours: Callable[[str], Hashable],
        theirs: Callable[[str], Hashable],
        sure: Callable[[str, str], bool],
        among_all: bool = False,
    ) -> None:
        """Pair the free ids that alone have some key on their side."""
        taken = {*ids, *pairs.values()}
        olds = [old for old in ids if old not in sequences and old not in pairs]
        news = [new for new in sequences if new not in taken]
        old_of, new_of = (
            _alone(ids if among_all else olds, ours),
            _alone(sequences if among_all else news, theirs),
        )
        for key, old in old_of.items():
            new = new_of.get(key)
            if (
                new
                and new not in taken
                and old not in sequences
                and old not in pairs
                and sure(old, new)
            ):
                pairs[old] = new

    pair(_unversioned, _unversioned, by_version, among_all=True)
    pair(_accession, _accession, by_accession)
    pair(lengths.get, lambda new: len(sequences[new]), proven)
    pair(bool, bool, proven)  # one is left on each side
    return pairs


def _alone(ids: Collection[str], key: Callable[[str], Hashable]) -> dict[Hashable, str]:
    counts = Counter(map(key, ids))
    return {key(each): each for each in ids if counts[key(each)] == 1}


def _unversioned(name: str) -> str:
    return _VERSION.sub("", name)


def _accession(name: str) -> str:
    """Less what databases add to it: cp023715 for gi|1|ref|NZ_CP023715.1|, and 1 for chr1."""
    last = name.rstrip("|").rpartition("|")[2].lower()
    return _unversioned(last).removeprefix("nz_").removeprefix("chr")


def _renamed(annotation: Annotation, pairs: Mapping[str, str]) -> Annotation:
    def features(given: Collection[Feature]) -> list[Feature]:
        return [f._replace(record=pairs[f.record]) if f.record in pairs else f for f in given]

    def by_id(given: Mapping[str, _Value]) -> dict[str, _Value]:
        return {pairs.get(record, record): value for record, value in given.items()}

    return annotation._replace(
        features=features(annotation.features),
        coding=features(annotation.coding),
        marked=features(annotation.marked),
        circular=frozenset(pairs.get(record, record) for record in annotation.circular),
        extents=by_id(annotation.extents),
        lengths=by_id(annotation.lengths),
        bases=by_id(annotation.bases),
    )


def listed(ids: Collection[str]) -> str:
    shown = ", ".join(repr(name[:80]) for name in list(ids)[:_IDS_SHOWN])
    return shown + (f" and {len(ids) - _IDS_SHOWN:,} more" if len(ids) > _IDS_SHOWN else "")
