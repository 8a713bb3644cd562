"""The check that every reader's entries go through: could these be symbols and their labels?

Digits and signs are doubted only among the letters of DNA or protein, so an alphabet that
really consists of them passes.
"""

import re
from collections.abc import Sequence

from hmmseg.errors import InputError
from hmmseg.reading import cells
from hmmseg.reading.doubts import letters_of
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
    outliers = _residues_for_labels(entries, kind) if use_labels and kind else set()
    result = []
    for index, entry in enumerate(entries):
        fault = entry.fault or _of_sequence(entry, kind, stray)
        if use_labels and entry.labels and kind == residues.PROTEIN:
            fault = fault or _of_labels(entry.labels)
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
    if (sequences or any(unfit)) and (labels := cells.unlisted([e.labels or "" for e in entries])):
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
    odd = {
        at for at, e in enumerate(entries) if e.labels and residues.like_residues(e.labels, kind)
    }
    usual = set(residues.sample([e.labels or "" for at, e in enumerate(entries) if at not in odd]))
    strays = 2 if kind == residues.DNA else 6
    few = 2 * len(odd) <= len(entries) and len(usual) <= 10
    return {at for at in odd if few and len(set(entries[at].labels or "") - usual) >= strays}


def refuse_row_per_residue(entries: Sequence[Entry]) -> None:
    rows = [entry.sequence.strip().upper() for entry in entries if not entry.fault]
    single = sum(0 < len(s) <= 1 + s.isdigit() or s in residues.THREE_LETTER_NAMES for s in rows)
    # Two rows of one id are more likely a duplicate.
    if single >= 0.9 * len(rows) and (single > 2 or len({e.id for e in entries}) == single == 2):
        raise InputError(
            f"line {entries[0].line}: the table has one row for each residue, but a row must hold "
            "a whole sequence; join the rows of each (--literal reads each row as a record)"
        )


def without_run_in_labels(entries: list[Entry], kind: str) -> tuple[list[Entry], list[str]]:
    """For residues with labels run into them: faults where that is certain, and else a doubt."""
    found = {at: s for at, e in enumerate(entries) if (s := _labels_inside(e.sequence, kind))}
    usual = len(found) > 1 and 2 * len(found) >= len(entries)
    entries, doubts = list(entries), list[str]()
    for at, labels in found.items():
        entry = entries[at]
        cause = (
            f"{len(labels):,} symbols, of only {letters_of(labels)}, look like labels, but would "
            "be read as sequence: labels need lines of their own, and the length of the "
            "sequence (--input-format fasta or --literal keeps them in it)"
        )
        if usual or 2 * len(labels) == len(entry.sequence) >= 40:
            entries[at] = entry._replace(fault=entry.fault or cause)
        elif not entry.fault and not doubts:
            doubts.append(f"{entry.place}: {cause}")
    return entries, doubts


def _labels_inside(sequence: str, kind: str) -> str:
    """The symbols that cannot well be residues, if they are a good part of all."""
    half = min(len(sequence) // 2, 1000)
    upper, lower = sequence[:half], sequence[-half:]
    if half < _FEWEST_LABELS:
        return ""
    if kind == residues.DNA:
        strange = len(lower) - sum(map(lower.count, _IN_DNA))
        ends_so = lower[-_FEWEST_LABELS:].strip(_IN_DNA) and not upper.strip(_IN_DNA)
        return sequence[len(sequence) // 2 :] if ends_so and strange >= 0.3 * half else ""
    if residues.like_track(lower, upper):
        return lower
    labels = "".join(filter(residues.is_structure_line, _STRUCTURE.findall(sequence)))
    if not 0.25 < len(labels) / len(sequence) < 0.75:
        return ""
    # The last residues may be among DSSP's letters by chance.
    return lower if residues.is_structure_line(lower) else labels
