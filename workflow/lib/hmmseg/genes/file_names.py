"""The names of genomes' files, and of the files made from them. Nothing here imports NumPy."""

import hashlib
import os
from collections import Counter
from collections.abc import Iterable, Sequence

from hmmseg.errors import InputError
from hmmseg.io.file_names import check_name
from hmmseg.io.files import STANDARD_STREAM, FilePath, format_suffix

FORMATS = {
    "gff3": "GFF3",
    "gbk": "GenBank",
    "gtf": "GTF",
    "bed": "BED",
    "faa": "proteins",
    "ffn": "the bases of each gene",
}
FOLDER_FORMATS = ("gff3", "faa", "ffn")

_ALIASES = {"gff": "gff3", "genbank": "gbk", "proteins": "faa", "nucleotides": "ffn"}
_GENOMES = (".fa", ".fasta", ".fas", ".fsa", ".fna", ".gb", ".gbk", ".gbff", ".genbank")


def format_called(name: str) -> str:
    """The key in ``FORMATS`` for any usual name of a format."""
    if (format := _ALIASES.get(name.lower(), name.lower())) not in FORMATS:
        raise InputError(f"the format must be one of {', '.join(FORMATS)}, not {name!r}")
    return format


def format_for(path: FilePath, asked: str | None = None) -> str:
    """The format that was asked for; else the one that the name promises; else GFF3."""
    promises = "gff3", "genbank", "gtf", "bed", "proteins", "nucleotides"
    return format_called(asked or check_name(path, *promises) or "gff3")


def is_genome_name(path: FilePath) -> bool:
    """Whether it ends as a file of FASTA or GenBank does, compressed or not."""
    return format_suffix(path) in _GENOMES


def genome_files(paths: Iterable[FilePath]) -> list[str]:
    """The paths, each once, with a folder replaced by the FASTA and GenBank files in it."""
    found: dict[str, str] = {}
    for path in (os.fspath(given) for given in paths):
        inside = [path]
        if path != STANDARD_STREAM and os.path.isdir(path):
            try:
                names = sorted(name for name in os.listdir(path) if not name.startswith("."))
            except OSError as error:
                raise InputError(f"{path}: cannot be read: {error.strerror}") from None
            inside = [os.path.join(path, n) for n in names if is_genome_name(n)]
            if not inside:
                raise InputError(f"{path}: no file in this folder ends in {', '.join(_GENOMES)}")
        for file in inside:
            found.setdefault(os.path.abspath(file), file)
    return list(found.values())


def stem(path: FilePath) -> str:
    """The name without its folder and the endings of format and compression: x for a/x.fa.gz."""
    if path == STANDARD_STREAM:
        return "stdin"
    name, suffix = os.path.basename(path), format_suffix(path)
    if not name.lower().endswith(suffix) or (not suffix and "." in name):
        name = name.rpartition(".")[0]
    is_format = suffix[1:2].isalpha()  # and not a version, as in NC_000913.3
    return (name[: -len(suffix)] if is_format else name) or "genome"


def marked_stem(path: FilePath) -> str:
    """The stem, and six digits that depend on the path."""
    return f"{stem(path)}-{hashlib.sha256(os.fsencode(os.path.abspath(path))).hexdigest()[:6]}"


def distinct_stems(paths: Sequence[FilePath]) -> list[str]:
    """Their stems, marked where two are the same in any case."""
    counts = Counter(stem(path).casefold() for path in paths)
    return [stem(p) if counts[stem(p).casefold()] == 1 else marked_stem(p) for p in paths]
