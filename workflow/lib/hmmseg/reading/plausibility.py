"""The check that every reader's entries go through: could these be symbols and their labels?

Digits and signs are doubted only among the letters of DNA or protein, so an alphabet that
really consists of them passes.
"""

import re
from collections.abc import Sequence

from hmmseg.errors import InputError
from hmmseg.reading import cells
from hmmseg.records import residues
from hmmseg.records.record import Entry

_LITERAL = "(--literal takes every character as it stands)"
_CAUSES = {
    "0123456789": "are the lines numbered, or is a line of labels or confidence digits among them?",
    "()[]{}": "is it a list, a modified residue, or a line of dots and brackets?",
    ",;|": "is it a list, or is a further column or a comment run into it?",
    "'\"`": "is it a list, or quoted twice?",
    ":=/@\\": "is a caption, a second chain or a record of another format run into it?",
    "<>": "were files joined without a line end, or is it HTML?",
    "-.~": "is the file aligned? Remove the gaps, as only residues can be segmented",
}
_NOT_IN_STRUCTURE = re.compile(r"""[][(){},'"]""")
_ABSENT = {"nan", "NaN", "None", "null", "NULL", "N/A", "n/a", "#N/A", "<NA>", "#NAME?"}
_FEWEST_LABELS = 10
_STRUCTURE = re.compile(f"[{re.escape(residues.STRUCTURE_CODES)}]{{16,}}")
_IN_DNA = f"{residues.BASES}{residues.BASES.lower()}Xx*"


def checked(entries: list[Entry], kind: str | None, alphabet: str, use_labels: bool) -> list[Entry]:
    """The entries, with a fault on each that is implausible.

    Args:
        kind: What the file's letters are: ``residues.DNA``, ``residues.PROTEIN`` or neither.
        alphabet: Characters that are known to be symbols.
    """
    doubted = "".join(sorted(set("".join(_CAUSES)) - set(alphabet)))
    signs = rf"[^\w\s{re.escape(alphabet)}]{{10}}"
    stray = re.compile(f"[{re.escape(doubted)}]|{signs}" if doubted else signs)
    outliers = _residues_for_labels(entries, kind) if use_labels else set()
    result = []
    for index, entry in enumerate(entries):
        fault = entry.fault or _of_sequence(entry, kind, stray)
        if not fault and use_labels and entry.labels and kind == residues.PROTEIN:
            fault = _of_labels(entry.labels)
        if not fault and index in outliers:
            fault = f"unlike the others, its labels are residues: were its own lost? {_LITERAL}"
        result.append(entry._replace(fault=fault) if fault else entry)
    return result


def gaps_have_labels(entries: Sequence[Entry]) -> bool:
    """Whether there are gaps, and labels that count them as positions."""
    gapped = [entry for entry in entries if entry.labels and "-" in entry.sequence]
    return bool(gapped) and all(len(e.sequence) == len(e.labels or "") for e in gapped)


def with_lists_joined(entries: list[Entry]) -> list[Entry]:
    """Sequences or labels that were all saved as lists become the lists' items."""
    if sequences := cells.unlisted([entry.sequence for entry in entries]):
        entries = [e._replace(sequence=s) for e, s in zip(entries, sequences, strict=True)]
    # Labels that fit their sequences as they stand are no lists, whatever their signs.
    unfit = (e.labels and len(e.labels.strip()) != len(e.sequence.strip()) for e in entries)
    if sequences or any(unfit):
        labels = cells.unlisted([entry.labels or "" for entry in entries])
        if labels:
            entries = [e._replace(labels=s) for e, s in zip(entries, labels, strict=True)]
    return entries


def _of_sequence(entry: Entry, kind: str | None, stray: re.Pattern[str]) -> str | None:
    sequence = entry.sequence.strip()
    if kind and (sequence in _ABSENT or sequence == entry.labels == "NA"):
        return f"{sequence!r} marks a missing value, not a sequence {_LITERAL}"
    if sequence.isalpha() and not sequence[:3].istitle():
        return None
    if cells.is_rounded(sequence):
        return f"a spreadsheet has rounded its digits to {sequence}; keep the column as text"
    if word := cells.words_in(sequence, entry.labels, kind is not None):
        return (
            f"{word[:20]!r} looks like a word, but a symbol or a label is one character; "
            f"give each word a letter of its own {_LITERAL}"
        )
    if len(sequence) > 2 and sequence[0] == sequence[-1] in "'\"" and sequence[1:-1].isalnum():
        return f"the sequence stands in quotes; remove them {_LITERAL}"
    found = stray.search(sequence, 0, len(sequence) - sequence.endswith(".")) if kind else None
    if not found:
        return None
    position = len("".join(sequence[: found.start()].split())) + 1
    causes = (cause for signs, cause in _CAUSES.items() if found[0] in signs)
    cause = next(causes, "is a line of labels among them?")
    return f"position {position}: {found[0]!r} stands among the residues: {cause} {_LITERAL}"


def _of_labels(labels: str) -> str | None:
    found = _NOT_IN_STRUCTURE.search(labels)
    rest = _NOT_IN_STRUCTURE.sub("", labels) if found else ""
    if found and re.search("[HEC]", rest) and residues.like_structure(rest):
        return f"{found[0]!r} stands among labels of structure: is it a list, or quoted? {_LITERAL}"
    return None


def _residues_for_labels(entries: Sequence[Entry], kind: str | None) -> set[int]:
    """In labelled FASTA, a record of two lines without labels has residues in their place."""
    if not kind or not any(entry.labels for entry in entries):
        return set()
    odd = {
        at for at, e in enumerate(entries) if e.labels and residues.like_residues(e.labels, kind)
    }
    if not odd:
        return odd
    others = [e.labels for at, e in enumerate(entries) if at not in odd and e.labels]
    usual = set(residues.sample(others))
    doubted = sum(len(entries[at].labels or "") for at in odd)
    if sum(map(len, others)) < max(20, doubted / 2) or len(usual) > 10:
        return set()
    fewest = 2 if kind == residues.DNA else 6
    return {at for at in odd if len(set(entries[at].labels or "") - usual) >= fewest}


def refuse_row_per_residue(entries: Sequence[Entry]) -> None:
    rows = [entry.sequence.strip() for entry in entries if not entry.fault]
    single = sum(
        len(row) <= 1 + row.isdigit() or row[:4].upper() in residues.THREE_LETTER_NAMES
        for row in rows
        if row
    )
    # Two rows of one id are more likely a duplicate.
    if single >= 0.9 * len(rows) and (single > 2 or len({e.id for e in entries}) == single == 2):
        raise InputError(
            f"line {entries[0].line}: the table has one row for each residue, but a row must hold "
            "a whole sequence; join the rows of each (--literal reads each row as a record)"
        )


def without_run_in_labels(entries: list[Entry], kind: str) -> tuple[list[Entry], list[str]]:
    """For residues with labels run into them: faults where that is certain, and else a doubt."""
    sizes = {at: n for at, e in enumerate(entries) if (n := _labels_inside(e.sequence, kind))}
    usual = len(sizes) > 1 and 2 * len(sizes) >= len(entries)
    entries, doubts = list(entries), list[str]()
    for at, size in sizes.items():
        entry = entries[at]
        cause = (
            f"{size:,} of its {len(entry.sequence):,} symbols look like labels: were they wrapped "
            "with the sequence, or did they lose blanks? Labels need lines of their own, and the "
            "length of the sequence (--literal reads them as sequence)"
        )
        if usual or (size >= 20 and 2 * size == len(entry.sequence)):
            entries[at] = entry._replace(fault=entry.fault or cause)
        elif not entry.fault and not doubts:
            doubts.append(f"{entry.place}: {cause}")
    return entries, doubts


def _labels_inside(sequence: str, kind: str) -> int:
    """How many of the symbols look like labels, if that is a good part of them; else 0."""
    if len(sequence) < 2 * _FEWEST_LABELS:
        return 0
    half = len(sequence) // 2
    if kind == residues.DNA:
        if not sequence[-_FEWEST_LABELS:].strip(_IN_DNA):
            return 0
        upper, lower = sequence[: min(half, 1000)], sequence[max(half, len(sequence) - 1000) :]
        strange = len(lower) - sum(map(lower.count, _IN_DNA))
        return half if not upper.strip(_IN_DNA) and strange >= 0.3 * len(lower) else 0
    if len(sequence) % 2 == 0 and _is_track(sequence[half:], sequence[:half]):
        return half
    stretches = [s for s in _STRUCTURE.findall(sequence) if _is_structure(s)]
    size = sum(map(len, stretches))
    if size < 0.25 * len(sequence):
        return 0
    return size if residues.like_residues(_STRUCTURE.sub("", sequence), kind) else 0


def _is_track(lower: str, upper: str) -> bool:
    if _is_structure(lower):
        return residues.like_residues(upper, residues.PROTEIN)
    return residues.like_track(lower, upper)


def _is_structure(stretch: str) -> bool:
    """Residues can be among DSSP's letters by chance, in a histidine tag, or as poly-glutamate."""
    if not residues.like_structure(stretch):
        return False
    is_tag = len(stretch) < 30 and "HHHHH" in stretch and "CC" not in stretch
    in_runs = residues.repetition(stretch) >= 0.5 and ("HHH" in stretch or "CCC" in stretch)
    three_states = set(stretch) <= set("HEC") and "C" in stretch
    return (in_runs or three_states) and not is_tag
