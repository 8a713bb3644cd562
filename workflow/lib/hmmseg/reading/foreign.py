"""Formats that people bring and that are not read. Naming one says more than any other error."""

import re
from collections.abc import Sequence

from hmmseg.errors import InputError
from hmmseg.io.tsv import data_lines

_TO_FASTA = "convert it to FASTA"
_ALIGNED = "save its sequences as FASTA, without gaps"
_PREDICTED = "save its AA and Pred lines as FASTA, with a line of labels under each sequence"
_HEAD = 200  # lines

# These pass for FASTA, so they are looked for in its records too.
_WITHIN_FASTA = [
    (
        r"(?i)>(P1|F1|D1|DL|DC|RL|RC|N1|N3|XX);",
        "PIR (NBRF), with a title under each header",
        f"{_TO_FASTA}; if it has no titles, use --input-format fasta",
    ),
    (r"(Conf: [0-9]+|Pred: [HEC]+)\s*$", "PSIPRED output", _PREDICTED),
]
_SIGNATURES = [
    (r"# ?STOCKHOLM \d", "a Stockholm alignment", _ALIGNED),
    (r"CLUSTAL\b|(MUSCLE|PROBCONS|Kalign) .*alignment", "a Clustal alignment", _ALIGNED),
    (r"!![AN]A_MULTIPLE_ALIGNMENT|.*\bMSF: +\d+ +Type:", "an MSF alignment", _ALIGNED),
    (r"#NEXUS", "a NEXUS file", _ALIGNED),
    (r"##maf\b", "a MAF alignment", _ALIGNED),
    (r"# ?PSIPRED [HV]FORMAT", "PSIPRED output", _PREDICTED),
    (r" *1 [A-Z] [HEC]( +[01]\.\d{3}){3}\s*$", "PSIPRED output", _PREDICTED),
    (
        r"(ATOM  |HETATM)[ \d]{4}\d |HEADER {4}.{40}\d\d-[A-Z]{3}-\d\d|CRYST1 +\d|SEQRES +\d",
        "a PDB file of coordinates",
        "run DSSP (mkdssp) on it, and give its output",
    ),
    (r"(REM  -{5}|ASG  [A-Z]{3} )", "STRIDE output", "give DSSP's output instead"),
    (r"ID   \S.*\d+ AA\.", "a UniProt (Swiss-Prot, EMBL-style) flat file", _TO_FASTA),
    (r"ID   \S.*(;|BP\.)|SQ   Sequence ", "an EMBL flat file", "convert it to GenBank or FASTA"),
    (r"@(HD\tVN|SQ\tSN):", "a SAM file of aligned reads", "convert it to FASTQ or FASTA"),
    (r"##fileformat=VCF", "a VCF file of variants", "give the sequences as FASTA"),
    (r"HMMER\d", "a HMMER profile", "give sequences as FASTA"),
    (r"version https://git-lfs", "a Git LFS pointer", "fetch the file that it stands for"),
    (r"\{\\rtf", "rich text (RTF)", "save it as plain text"),
    (r"\s*<(\?xml|!DOCTYPE|!doctype|html)", "HTML or XML", "did a download fail?"),
]
# These say little, and count only if nothing else fits.
_LAST_RESORT = [
    (
        r"\d{1,5}\t[^\t]+\t\d+\t\d+(\t|$)",
        "a table of the UCSC browser, with its bin column",
        "make it BED with cut -f2-4, and give that as the label file",
    ),
    (
        r"(\d{1,5}\t)?[^\t]+\t[^\t]+\t[-+](\t\d+){5}\t\d+,",
        "a gene table of the UCSC browser (genePred)",
        "export it as BED or GTF, and give that as the label file",
    ),
    (r" *\d+ +\d+\s*$", "a PHYLIP alignment", _ALIGNED),
    (r'\s*(\[\s*)?\{\s*("|$)|\[\s*("|$)', "JSON", "is it the model, given in the wrong place?"),
]


def refuse_foreign(lines: Sequence[str], start: int | None) -> None:
    """``start`` is the line from which a reader would take the file, if one would."""
    head = lines[:_HEAD]
    first, _ = next(data_lines(head), (1, None))
    for known, reach in [
        (_SIGNATURES, head[:start]),
        (_WITHIN_FASTA, head),
        (_LAST_RESORT, head[:first] if start is None else []),
    ]:
        for number, line in enumerate(reach, 1):
            for signature, what, remedy in known:
                if re.match(signature, line[:500]):
                    raise InputError(f"line {number}: this is {what}, which is not read: {remedy}")
