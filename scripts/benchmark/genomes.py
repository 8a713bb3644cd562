"""Finding genes, from FASTA to GFF3: whole commands, beside Pyrodigal."""

import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

import hmmseg
from commands import usage

_TESTED, _TRAINING = "Pseudomonas_fluorescens", ("Bacillus_subtilis", "Escherichia_coli")
_FIT = ("--labels", "genes", "--order", "2", "--window", "100000", "--concentration", "likelihood")
_HMMSEG = (sys.executable, "-m", "hmmseg")
_PYRODIGAL = (sys.executable, Path(__file__).with_name("with_pyrodigal.py"))
_CONTIG, _CONTIGS, _LINE = 1000, 3000, 60
_SMALL = 300_000  # long enough to use the kernels of a whole genome


def sources(data: Path) -> dict[str, tuple[Path, Path]]:
    """The FASTA and the GFF3 of each species."""

    def find(pattern: str) -> Path:
        if found := sorted(data.glob(pattern)):
            return found[0]
        raise hmmseg.InputError(
            f"{data} has no {pattern}; the workflow's target genes fetches it, "
            "or --data names another folder"
        )

    return {
        name: (find(f"{name}*.fa.gz"), find(f"{name}*.gff3.gz")) for name in (_TESTED, *_TRAINING)
    }


def _write_fasta(path: Path, sequences: Sequence[str]) -> None:
    with path.open("w") as file:
        for number, sequence in enumerate(sequences, 1):
            file.write(f">record{number}\n")
            file.writelines(
                f"{sequence[at : at + _LINE]}\n" for at in range(0, len(sequence), _LINE)
            )


def _contigs(genome: str, count: int) -> list[str]:
    return [genome[at : at + _CONTIG] for at in range(0, len(genome), _CONTIG)[:count]]


def measure(data: Path, trial: bool) -> Iterator[dict[str, object]]:
    files = sources(data)
    genome = hmmseg.read(files[_TESTED][0])[0].sequence[: _SMALL if trial else None]
    contigs = _contigs(genome, _CONTIGS // 30 if trial else _CONTIGS)
    with tempfile.TemporaryDirectory() as folder:
        model, source, target = (Path(folder, name) for name in ("m.json", "in.fa", "out.gff3"))
        labels = [f"--label-file={files[name][1]}" for name in _TRAINING]
        usage([*_HMMSEG, "fit", *(files[n][0] for n in _TRAINING), *labels, *_FIT, "-o", model])
        tools: dict[str, Sequence[str | Path]] = {
            "hmmseg, VB": [*_HMMSEG, "segment", model, source, "--method", "vb", "-o", target],
            "Pyrodigal, single": [*_PYRODIGAL, "single", source, target],
            "Pyrodigal, meta": [*_PYRODIGAL, "meta", source, target],
        }
        _write_fasta(source, [genome[:_SMALL], *contigs[:20]])
        usage(tools["hmmseg, VB"])  # compiles the kernels

        for case, sequences, rivals in [
            ("The genome", [genome], list(tools)),
            ("Ten times over, as one record", [genome * 10], ["hmmseg, VB"]),
            (f"{len(contigs):,} contigs of {_CONTIG:,} bases", contigs, list(tools)),
        ]:
            _write_fasta(source, sequences)
            bases = sum(map(len, sequences))
            for tool in rivals:
                used = usage(tools[tool])
                yield {
                    "input": case,
                    "bases": bases,
                    "tool": tool,
                    "cpu_seconds": round(used.cpu_seconds, 1),
                    "us_per_base": round(1e6 * used.cpu_seconds / bases, 2),
                    "peak_mb": round(used.peak_mb),
                    "genes": target.read_text().count("\tCDS\t"),
                }
