"""Signs that a readable file does not hold what it was read as. Each is worth a warning."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from hmmseg.formats import fasta, label_lines
from hmmseg.model.symbols import AMINO_ACIDS, are_nucleotides
from hmmseg.records import residues
from hmmseg.records.record import Entry, Record
from hmmseg.records.structure import DSSP_CODES

_FEWEST_LABELS, _FEW_STATES = 10, 8
_KINDS_IN_A_PROTEIN = 15
_SEEN = 1000  # records, or lines of one record
# Longer runs of lower case are soft-masking.
_CYSTEINES = re.compile("(?<![a-z])[a-z]{1,4}(?![a-z])")
_IF_LABELS = "if they hold labels, use --input-format labelled-fasta (fasta silences this)"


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
    """Lower lines that resemble labels, but could be sequence."""
    blocks = [block for block in blocks[:_SEEN] if len(block.body) <= _SEEN]
    split = zip(label_lines.split_all([block.body for block in blocks], 2), blocks, strict=True)
    halves = filter(None, (pair or fasta.halves(block) for pair, block in split))
    pairs = [(a, b) for a, b in halves if abs(len(a) - len(b)) <= 0.2 * len(a)]
    if not pairs or 2 * len(pairs) < len(blocks):
        return
    kind, below = residues.kind_of([a for a, _ in pairs]), label_lines.letter_counts(pairs)[1]
    lower = residues.sample([b for _, b in pairs])
    if set(below) in ({"N"}, {"X"}) or (
        kind == residues.PROTEIN and residues.is_repeat(lower) and len(below) > 1
    ):
        return
    unlike = label_lines.overlap(pairs) < 0.5 or label_lines.contrast(pairs) > 0.25
    unlike |= (
        len(below) < 3
        if kind == residues.DNA
        else bool(kind) and residues.like_structure(lower.upper())
    )
    if unlike and below.total() >= _FEWEST_LABELS and len(below) <= _FEW_STATES:
        yield f"lines of only {letters_of(lower)} were read as sequence; {_IF_LABELS}"


def about_two_lines(blocks: Sequence[fasta.Block]) -> Iterator[str]:
    """An alphabet of the user's own may serve for the states too."""
    even = all(len(b.body) == 2 and len(b.body[0]) == len(b.body[1]) for b in blocks)
    if even and not residues.are_residues([block.body[0] for block in blocks]):
        yield (
            "two lines of one length were read as one sequence, as the lower has the symbols of "
            f"the upper; {_IF_LABELS}"
        )


def about_labelled_fasta(entries: Sequence[Entry]) -> Iterator[str]:
    """For a reader who did not expect labels, or where the lines could be sequence too."""
    letters = letters_of(residues.sample([entry.labels or "" for entry in entries]))
    yield (
        f"the lower lines of each record (of {letters}) were taken for labels; if they are "
        "sequence, use --input-format fasta (labelled-fasta silences this)"
    )


def about_label_records(entries: Sequence[Entry]) -> Iterator[str]:
    """Some programs give the labels a header of their own."""
    for above, entry in pairwise(entries[:_SEEN]):
        upper, lower = above.sequence[:200], entry.sequence[:200]
        alike = len(upper) == len(lower) >= 2 * _FEWEST_LABELS and residues.is_structure_line(lower)
        if alike and residues.like_residues(upper, residues.PROTEIN):
            yield (
                f"{entry.place} looks like the labels of the one above it; if so, move such "
                "records to a --label-file, under the same ids"
            )
            return


def letters_of(text: str) -> str:
    return ", ".join(sorted(set(text[:20_000]) - {" "}))
