"""Signs that a readable file does not hold what it was read as. Each is worth a warning."""

from collections.abc import Iterator, Sequence

from hmmseg.corpora.formats import fasta
from hmmseg.corpora.records import Record
from hmmseg.corpora.states import DSSP_CODES
from hmmseg.model.symbols import AMINO_ACIDS, are_nucleotides

_FEWEST_LABELS = 10
_KINDS_IN_A_PROTEIN = 15


def about_labels(records: Sequence[Record], converted: bool) -> Iterator[str]:
    """``converted`` says that the labels were taken for DSSP codes, and changed."""
    if converted and are_nucleotides(record.sequence for record in records):
        yield (
            "the sequences are DNA or RNA, but their labels were converted as protein structure; "
            "to keep them, use --labels as-is (in the workflow, labels=as-is)"
        )
    if all(set(record.sequence.upper()) <= DSSP_CODES for record in records):
        labels = {label for record in records for label in set(record.labels or "")}
        if len(labels & set(AMINO_ACIDS)) >= _KINDS_IN_A_PROTEIN:
            yield "the labels look like protein and the sequences like structure: are they swapped?"


def about_plain_fasta(blocks: Sequence[fasta.Block]) -> Iterator[str]:
    """Lines that resemble labels, but not enough for the reader to take them as such."""
    pairs = [
        (upper.upper(), lower.upper())
        for upper, lower in filter(None, map(fasta.halves, blocks))
        if abs(len(upper) - len(lower)) <= 0.2 * len(upper)
    ]
    if 2 * len(pairs) < len(blocks):
        return
    above, below = fasta.letter_counts(pairs)
    unlike = 2 * len(below) <= len(above) and 2 * (above & below).total() < below.total()
    if unlike and below.total() >= _FEWEST_LABELS:
        yield (
            f"lines of only {', '.join(sorted(below))} were read as sequence; if they are labels, "
            "name the format labelled-fasta (naming fasta silences this)"
        )
