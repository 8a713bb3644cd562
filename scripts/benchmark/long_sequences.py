"""What hmmseg segment costs on a genome, with a model of 19 states: whole commands."""

import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import fmean

import hmmseg
from commands import Usage, usage
from gene_inputs import write_fasta
from hmmseg.io.tsv import read_rows

_TESTED, _TWO = "Pseudomonas_fluorescens", ("Bacillus_subtilis", "Escherichia_coli")
_FIVE = (*_TWO, "Caulobacter_crescentus", "Mycoplasma_genitalium", "Staphylococcus_aureus")
_FIT = ("--labels", "genes", "--order", "2", "--window", "100000", "--concentration", "likelihood")
_HMMSEG = (sys.executable, "-m", "hmmseg")
_CONTIG, _CONTIGS = 1000, 3000
_TURNS = 3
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

    return {name: (find(f"{name}*.fa.gz"), find(f"{name}*.gff3.gz")) for name in (_TESTED, *_FIVE)}


def _contigs(genome: str, count: int) -> list[str]:
    return [genome[at : at + _CONTIG] for at in range(0, len(genome), _CONTIG)[:count]]


def measure(data: Path, trial: bool) -> Iterator[dict[str, object]]:
    files = sources(data)
    genome = hmmseg.read(files[_TESTED][0])[0].sequence[: _SMALL if trial else None]
    contigs = _contigs(genome, _CONTIGS // 30 if trial else _CONTIGS)
    with tempfile.TemporaryDirectory() as folder:
        source, target, table = (Path(folder, name) for name in ("in.fa", "out.gff3", "out.tsv"))

        def segmenting(species: Sequence[str]) -> list[str | Path]:
            model = Path(folder, f"{len(species)}.json")
            labels = [f"--label-file={files[name][1]}" for name in species]
            usage([*_HMMSEG, "fit", *(files[n][0] for n in species), *labels, *_FIT, "-o", model])
            return [*_HMMSEG, "segment", model, source, "--method", "vb", "-o"]

        usual = segmenting(_FIVE)
        ours = {
            "hmmseg": usual,
            "hmmseg, trained on two": segmenting(_TWO),
        }
        for case, sequences, names, turns in [
            ("The genome", [genome], ["hmmseg", "hmmseg, trained on two"], _TURNS),
            ("Ten times over, as one record", [genome * 10], ["hmmseg"], 1),
            (
                f"{len(contigs):,} contigs of {_CONTIG:,} bases",
                contigs,
                ["hmmseg"],
                _TURNS,
            ),
        ]:
            write_fasta(source, map(str.encode, sequences))
            iterations = {}
            for name in names:  # this also compiles the kernels
                usage([*ours[name], table])
                iterations[name] = round(fmean(int(row["iterations"]) for row in read_rows(table)))
            used: dict[str, list[Usage]] = {name: [] for name in names}
            genes = {}
            for name in turns * names:
                used[name].append(usage([*ours[name], target]))
                genes[name] = target.read_text().count("\tCDS\t")
            bases = sum(map(len, sequences))
            for name in names:
                seconds = min(each.cpu_seconds for each in used[name])
                yield {
                    "input": case,
                    "bases": bases,
                    "tool": name,
                    "iterations": iterations[name],
                    "cpu_seconds": round(seconds, 1),
                    "us_per_base": round(1e6 * seconds / bases, 2),
                    "peak_mb": round(max(each.peak_mb for each in used[name])),
                    "genes": genes[name],
                }
