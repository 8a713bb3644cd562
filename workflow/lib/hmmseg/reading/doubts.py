"""Signs that a readable file does not hold what it was read as. Each is worth a warning."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from hmmseg.formats import fasta, label_lines
from hmmseg.model.symbols import AMINO_ACIDS, are_nucleotides
from hmmseg.records import residues
from hmmseg.records.record import Entry, Record
from hmmseg.records.structure import DSSP_CODES

_FEWEST_LABELS = 10
_KINDS_IN_A_PROTEIN = 15
_SEEN = 1000  # records, or lines of one record
# Longer runs of lower case are soft-masking.
_CYSTEINES = re.compile("(?<![a-z])[a-z]{1,4}(?![a-z])")
_NAME_THE_FORMAT = "name the format labelled-fasta (naming fasta silences this)"


def about_labels(records: Sequence[Record], converted: bool) -> Iterator[str]:
    """``converted`` says that the labels were taken for DSSP codes, and changed."""
    if converted and are_nucleotides(record.sequence for record in records):
        yield (
            "the sequences are DNA or RNA, but their labels were converted as protein structure; "
            "to keep them, use --labels as-is (in the workflow, labels=as-is)"
        )
    labels = residues.sample([record.labels or "" for record in records])
    symbols = residues.sample([record.sequence for record in records]).upper()
    if set(symbols) <= DSSP_CODES and len(set(labels) & set(AMINO_ACIDS)) >= _KINDS_IN_A_PROTEIN:
        yield "the labels look like protein and the sequences like structure: are they swapped?"
    digits = re.findall("[0-9]", labels)
    structure = re.sub("[0-9]", "", labels)
    rare = 0 < len(digits) < 0.05 * len(labels) and len(digits) < len(records) + 3
    if rare and len(set(structure) & set("HEC")) > 1 and residues.like_structure(structure):
        yield f"a few digits, such as {digits[0]}, stand among labels of structure: are they meant?"


def about_lower_case(entries: Sequence[Entry]) -> Iterator[str]:
    """For proteins. DSSP gives the two cysteines of each bridge one lower-case letter."""
    mixed = [e for e in entries if not (e.sequence.isupper() or e.sequence.islower())][:_SEEN]
    runs = [(e, run) for e in mixed for run in re.findall("[a-z]+", "".join(e.sequence.split()))]
    scattered = [(entry, run) for entry, run in runs if len(run) <= 2 and run != "x"]
    if 2 * len(scattered) > len(runs):
        entry, run = scattered[0]
        yield (
            f"{entry.place}: scattered lower case, such as "
            f"{run[0]!r}, was read as {run[0].upper()}, but in DSSP's output it is cysteine; "
            "--dssp-cysteines reads it as C (--literal silences this)"
        )


def as_cysteines(sequence: str) -> str:
    if sequence.islower():
        return sequence
    return _CYSTEINES.sub(lambda run: "C" * len(run[0]), "".join(sequence.split()))


def about_plain_fasta(blocks: Sequence[fasta.Block]) -> Iterator[str]:
    """Lines that resemble labels, but not enough for the reader to take them as such."""
    short = [block for block in blocks[:_SEEN] if len(block.body) <= _SEEN]
    if doubt := _of_halves(short) or _of_widths(short) or _of_lines(blocks) or _of_records(short):
        yield doubt


def about_labelled_fasta(entries: Sequence[Entry]) -> Iterator[str]:
    """Digits 1 to 6 are states, but a die has them too."""
    pairs = [(entry.sequence, entry.labels) for entry in entries if entry.labels]
    above, below = fasta.letter_counts(pairs)
    lengths = {len(sequence) for sequence, _ in pairs}
    one_round_width = len(lengths) == 1 and lengths.pop() % 10 == 0
    if len(above) > 2 and above.keys() == below.keys() and one_round_width:
        yield (
            "the lower half of each record was read as labels, but has the symbols of the upper; "
            "for wrapped sequences name the format fasta (naming labelled-fasta silences this)"
        )


def _of_halves(blocks: Sequence[fasta.Block]) -> str | None:
    pairs = [
        (upper, lower)
        for upper, lower in filter(None, map(fasta.halves, blocks))
        if abs(len(upper) - len(lower)) <= 0.2 * len(upper)
    ]
    if 2 * len(pairs) < len(blocks):
        return None
    above, below = fasta.letter_counts(pairs)
    unlike = 2 * len(below) <= len(above) and 2 * (above & below).total() < below.total()
    masked = set(below) in ({"N"}, {"X"})
    if unlike and not masked and below.total() >= _FEWEST_LABELS:
        return _read_as_sequence("".join(below))
    return None


def _read_as_sequence(letters: str) -> str:
    shown = ", ".join(sorted(set(letters) - {" "}))
    return f"lines of only {shown} were read as sequence; if they are labels, {_NAME_THE_FORMAT}"


def _of_widths(blocks: Sequence[fasta.Block]) -> str | None:
    """A file is wrapped at one width, so pairs of lines of many widths are something else."""
    bodies = [label_lines.filled(block.body) for block in blocks]
    widths = [len(body[0]) for body in bodies if len(body) == 2 and len(body[0]) == len(body[1])]
    if len(set(widths)) > 1 and 2 * len(widths) > len(blocks):
        return (
            "records with two lines of one length were read as wrapped sequences; if the second "
            f"holds labels, {_NAME_THE_FORMAT}"
        )
    return None


def _of_lines(blocks: Sequence[fasta.Block]) -> str | None:
    for block in blocks:
        if len(block.body) < 2 or residues.only_bases(block.body):
            continue
        lines = [line.strip() for line in block.body[:50] + block.body[50:][-50:]]
        first, *rest = list(filter(None, lines)) or [""]
        is_dna = not first.upper().strip(residues.BASES)
        odd = "".join(line for line in rest if _like_labels(line, is_dna))
        enough = len(odd) >= max(_FEWEST_LABELS, 0.2 * sum(map(len, lines)))
        if enough and residues.like_residues(first, residues.DNA if is_dna else residues.PROTEIN):
            return f"{block.place}: {_read_as_sequence(odd)}"
    return None


def _of_records(blocks: Sequence[fasta.Block]) -> str | None:
    """Some programs give the labels a header of their own."""
    starts = [(block, "".join(block.body[:3])[:200]) for block in blocks]
    for (_, above), (block, start) in pairwise(starts):
        alike = len(start) == len(above) >= 2 * _FEWEST_LABELS and residues.like_structure(start)
        if alike and residues.like_residues(above, residues.PROTEIN):
            return (
                f"{block.place} looks like the labels of the one "
                "above it; if so, move such records to a --label-file, under the same ids"
            )
    return None


def _like_labels(line: str, in_dna: bool) -> bool:
    if len(line) < _FEWEST_LABELS or len(set(line[:40])) > 9:
        return False
    if in_dna:
        return 2 * sum(map(line.upper().count, residues.BASES + "X")) < len(line)
    repetition = residues.repetition(line)
    if residues.like_structure(line):
        is_tag = len(line) < 30 and "CC" not in line and line.rstrip("*").endswith("HHHHHH")
        return not is_tag and (len(line) >= 30 or len(set(line)) <= 3 or repetition >= 0.4)
    # A real protein can be as dull as labels, but with few exceptions not in these letters.
    return repetition >= 0.6 and bool(set(line) & set("BJOUZbijo"))
