"""The format that the end of a file's name promises."""

from hmmseg.errors import InputError
from hmmseg.io.files import FilePath, display_name, format_suffix

_SUFFIXES = {
    "tsv": "tsv tab",
    "csv": "csv",
    "fasta": "fasta fa fas fsa mfa",
    "proteins": "faa pep",
    "nucleotides": "fna ffn frn",
    "gff3": "gff3 gff",
    "genbank": "gbk gb gbf gbff genbank",
    "bedgraph": "bedgraph bg bdg",
    "fastq": "fastq fq",
}
# Each of these is its format's own name.
_OTHERS = (
    "bed gtf json gff2 embl tbl sqn ptt sam bam cram vcf wig bw bigwig bb bigbed 2bit dssp cif pdb "
    "aln sto phy xlsx xls ods parquet feather h5 hdf5 npy npz pkl pickle rds rdata sqlite yaml yml "
    "xml html png jpg jpeg pdf svg zip tar tgz zst 7z bgz"
)
_FORMATS = {f".{end}": name for name, ends in _SUFFIXES.items() for end in ends.split()}
_FORMATS |= {f".{name}": name for name in _OTHERS.split()}
_FROM_GENES = {name: f"genes --{name}" for name in ("proteins", "nucleotides")}
_FROM_GENES |= dict.fromkeys(["genbank", "gtf"], "genes -o")
_COMMANDS = _FROM_GENES | dict.fromkeys(["gff3", "bed"], "segment or genes, with -o")
_COMMANDS |= {"bedgraph": "posterior"}


def promised_format(path: FilePath) -> str | None:
    """None for a name that promises nothing, such as out.txt. Compression does not count."""
    return _FORMATS.get(format_suffix(path))


def check_name(path: FilePath, *formats: str) -> str | None:
    """The format that the name promises, if any. Refuse it unless it is one of ``formats``."""
    promised = promised_format(path)
    if promised and promised not in formats:
        ends = [f".{_SUFFIXES.get(name, name).split()[0]}" for name in dict.fromkeys(formats)]
        source = f" (that comes from hmmseg {_COMMANDS[promised]})" if promised in _COMMANDS else ""
        raise InputError(
            f"{display_name(path)}: the name promises {promised}, which is not written here"
            f"{source}; end it in {', '.join(ends)} or .txt"
        )
    return promised
