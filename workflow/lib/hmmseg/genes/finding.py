"""``find_genes``: from sequences in any form to their genes."""

import os
import re
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from hmmseg.errors import InputError, warn
from hmmseg.formats.called_genes.table import GeneTable
from hmmseg.genes.calling import call_genes
from hmmseg.genes.file_names import is_genome_name
from hmmseg.genes.gene_ids import gene_ids
from hmmseg.genes.prior import Prior
from hmmseg.genes.results import Genes
from hmmseg.genes.settings import GeneSettings
from hmmseg.genes.summary import Summary
from hmmseg.io.files import Excerpt, FilePath
from hmmseg.reading.dna import Dna, as_dna, read_dna

# Unless a file has that name. A short word in lower case is more likely a file that is missing.
_SEQUENCE = re.compile(r"[A-Z*\s]*|[acgtun\sACGTUN]*|[^./\\]{256,}|.*\n.*", re.DOTALL)


def find_genes(
    sequences: Any,
    meta: bool = False,
    code: int | None = None,
    *,
    circular: bool = False,
    closed: bool = False,
    min_gene: int = 90,
    prefix: str | None = None,
    prior: FilePath | Prior | None = None,
    threads: int = 1,
    skip_bad: bool = False,
    input_format: str | None = None,
    encoding: str | None = None,
) -> Genes:
    """Find the protein-coding genes of a bacterium, an archaeon, a phage or a plasmid.

    Args:
        sequences: The path of a file (FASTA or GenBank, compressed or not), or an open file; a
            string of bases, or of FASTA; a mapping from ids to sequences; or one or more records,
            which may be hmmseg's, Biopython's, pairs of id and sequence, or bare sequences.
        meta: Each record is from an organism of its own. Otherwise all are of one genome.
        code: The number of one of NCBI's genetic codes. By default 11, 4 or 15 is detected.
        circular: Every record is circular. Without it, only those are that say so.
        closed: Call no gene that runs off the end of a record or into a run of N.
        min_gene: The fewest bases in a gene, its stop codon included.
        prefix: What the genes' ids begin with. By default it is ten letters made from the bases,
            which keep the ids of different genomes apart.
        prior: A file that ``hmmseg prior`` wrote, in place of the prior that comes with hmmseg.
        threads: How many to use. It never changes the result.
        skip_bad: Leave out a file's bad records, with one warning that counts them.
        input_format: A file's format, if its content does not tell.
        encoding: A file's encoding, if it is a legacy code page other than Windows-1252.

    Returns:
        The genes, which can be counted, indexed, iterated over and written.

    Raises:
        InputError: If the input is empty, is not DNA or cannot be read, if the prior is damaged,
            or if a setting makes no sense.
    """
    settings = GeneSettings(
        *(meta, code, circular, closed, min_gene, prefix, prior, threads),
        *(skip_bad, input_format, encoding),
    )
    file = _as_file(sequences)
    dna = _in_memory(sequences) if file is None else read_dna(file, **settings.read_options)
    table, mixture = gene_table(dna, settings)
    summary = Summary(code_detected=code is None, mixture=mixture)
    summary.add(table)
    for message in summary.warnings:
        warn(message)
    return Genes(table, summary, file)


def gene_table(dna: Dna, settings: GeneSettings) -> tuple[GeneTable, bool]:
    """The genes of these records, and whether records taken as one genome look like a mixture."""
    circular = np.array(dna.circular) | settings.circular
    calls = call_genes(
        dna.sequences,
        circular.tolist(),
        prior=settings.loaded_prior(),
        meta=settings.meta,
        code=settings.code,
        closed=settings.closed,
        min_gene=settings.min_gene,
        threads=settings.threads,
    )
    names = gene_ids(dna, calls.genes["record"], settings.prefix, settings.meta, settings.tagged)
    lengths = np.fromiter(map(len, dna.sequences), np.int64, len(dna.ids))
    codes = np.asarray(calls.codes)
    table = GeneTable(calls.genes, names, dna.ids, dna.sequences, lengths, circular, codes)
    return table, bool(calls.mixture) and not settings.meta


def _as_file(given: Any) -> FilePath | None:
    if hasattr(given, "read"):
        content, name = given.read(), getattr(given, "name", None)
        data = content.encode(errors="replace") if isinstance(content, str) else content
        return Excerpt(name if isinstance(name, str) and name else "the open file", data)
    if isinstance(given, bytes) and given.lstrip().startswith(b">"):
        return Excerpt("the FASTA text", given)
    if not isinstance(given, str):
        return given if isinstance(given, os.PathLike) else None
    if given.lstrip().startswith(">"):
        return Excerpt("the FASTA text", given.encode(errors="replace"))
    return None if _SEQUENCE.fullmatch(given) and not os.path.exists(given) else given


def _in_memory(given: Any) -> Dna:
    if isinstance(given, Mapping):
        records = [(str(id), *_record(value, "")[1:]) for id, value in given.items()]
    elif _is_sequence(given) or hasattr(given, "id") or not isinstance(given, Iterable):
        records = [_record(given, "sequence")]
    else:
        records = [_record(item, f"sequence{number}") for number, item in enumerate(given, 1)]
    ids, texts, circular = zip(*records, strict=True) if records else ((), (), ())
    return as_dna(ids, texts, circular)


def _is_sequence(given: Any) -> bool:
    """Text, or Biopython's Seq."""
    return isinstance(given, str | bytes | bytearray) or hasattr(given, "back_transcribe")


def _record(given: Any, usual_id: str) -> tuple[str, str | bytes, bool]:
    sequence: Any
    if hasattr(given, "id"):
        id, sequence = given.id, getattr(given, "sequence", getattr(given, "seq", None))
    else:
        id, sequence = given if isinstance(given, tuple) and len(given) == 2 else (usual_id, given)
    if isinstance(sequence, os.PathLike) or (
        isinstance(sequence, str) and is_genome_name(sequence[-20:])
    ):
        raise InputError("for several files, call find_genes once for each")
    if not _is_sequence(sequence):
        raise InputError(f"a sequence must be text or a record, not {type(sequence).__name__}")
    circular = getattr(given, "annotations", {}).get("topology") == "circular"
    return str(id), sequence if isinstance(sequence, str) else bytes(sequence), circular
