"""hmmseg genes beside Orphos and Pyrodigal, as whole commands."""

import filecmp
import os
import sys
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import TypeAlias

from commands import Usage, usage
from gene_inputs import CONTIG, bases_in, contigs, study_files, write_fasta

Command: TypeAlias = list[str | Path]
Rows: TypeAlias = Iterator[dict[str, object]]

_USUAL = "Escherichia_coli_MG1655"
_SINGLES = {
    "Pseudomonas_aeruginosa": "*P. aeruginosa*",
    _USUAL: "*E. coli*",
    "phage_T4": "Phage T4",
}
_GENOMES, _CONTIGS = 20, 9000
_METAGENOMES = (10**7, 10**8, 10**9)  # bases
_HMMSEG, _TWO_THREADS = "hmmseg", "hmmseg, two threads"
_MOST_TURNS, _ENOUGH_SECONDS = 5, 12
_ORPHOS_TAKES_ONE_IN = 29  # contigs, as all would take it minutes; prime to the number of genomes
_TRIAL_BASES = 150_000


class GeneContests:
    """A method for each table. The inputs and outputs go into ``folder``."""

    def __init__(self, data: Path, folder: Path, trial: bool) -> None:
        self._files, self._folder, self._trial = study_files(data), folder, trial
        self._several = list(self._files)[: 3 if trial else _GENOMES]

    def compile(self) -> None:
        """So that no timed command compiles."""
        file = write_fasta(self._folder / "small.fa", contigs(self._genomes, 20))
        for mode in "single", "meta":
            usage(self._commands([file], mode, True)[_HMMSEG])

    def one_genome(self) -> Rows:
        for name, title in _SINGLES.items():
            file = self._fasta(name)
            size = f"{len(bases_in(file)[0]) / 1e6:.2g} Mb"
            yield from self._contest(f"{title}, {size}", [file], "single", False)

    def many(self) -> Rows:
        files = [self._fasta(name) for name in self._several]
        bases = sum(len(record) for records in self._genomes for record in records)
        title = f"{len(files)} genomes, {bases / 1e6:.0f} Mb"
        yield from self._contest(title, files, "single", True)
        count = _CONTIGS // (100 if self._trial else 1)
        file = write_fasta(self._folder / "contigs.fa", contigs(self._genomes, count))
        yield from self._contest(f"{count:,} contigs of {CONTIG / 1000} kb", [file], "meta", True)

    def first_use(self) -> Rows:
        command = self._commands([self._fasta(_USUAL)], "single", True)[_HMMSEG]
        cache = str(self._folder / "kernels")
        for run in "The first, which compiles", "The second":
            yield {"run": run} | _figures([usage(command, cores=1, NUMBA_CACHE_DIR=cache)])

    def metagenomes(self) -> Rows:
        for bases in _METAGENOMES:
            count = round(bases / CONTIG / (1000 if self._trial else 1))
            file = write_fasta(self._folder / "contigs.fa.gz", contigs(self._genomes, count))
            commands = self._commands([file], "meta", True)
            used = _in_turns({tool: commands[tool] for tool in (_HMMSEG, _TWO_THREADS)}, 3)
            self._check_threads()
            alone, genes = min(used[_HMMSEG]).wall_seconds, self._genes(_HMMSEG)
            for threads, runs in enumerate(used.values(), 1):
                row = {"mb": round(count * CONTIG / 1e6), "threads": threads} | _figures(runs)
                yield row | {
                    "seconds_per_gb": round(1e9 * min(runs).wall_seconds / (count * CONTIG)),
                    "gain": round(alone / min(runs).wall_seconds, 2),
                    "genes": genes,
                }

    def _check_threads(self) -> None:
        one, two = self._folder / _HMMSEG, self._folder / _TWO_THREADS
        if any(filecmp.cmpfiles(one, two, os.listdir(one), shallow=False)[1:]):
            raise SystemExit("two threads wrote other bytes than one")

    @cached_property
    def _genomes(self) -> list[list[bytes]]:
        return [bases_in(self._fasta(name)) for name in self._several]

    def _fasta(self, name: str) -> Path:
        if not (path := self._folder / f"{name}.fa").exists():
            records = bases_in(self._files[name])
            write_fasta(path, [records[0][:_TRIAL_BASES]] if self._trial else records)
        return path

    def _commands(self, files: Sequence[Path], mode: str, proteins: bool) -> dict[str, Command]:
        """Each writes into an empty folder that has its name."""
        ours: Command = [
            sys.executable,
            "-m",
            "hmmseg",
            "genes",
            *files,
            *["--meta"] * (mode == "meta"),
        ]
        ours += ["--output-format", "gff3,faa" if proteins else "gff3", "--output-dir"]
        here, out = Path(__file__).parent, self._folder
        peers = {"Orphos": [], "Pyrodigal": ["--proteins"] * proteins}
        commands = {_HMMSEG: [*ours, out / _HMMSEG]}
        if proteins:
            commands[_TWO_THREADS] = [*ours, out / _TWO_THREADS, "--threads", "2"]
        for peer, flags in peers.items():
            script = here / f"gene_peers/with_{peer.lower()}.py"
            commands[peer] = [sys.executable, script, *flags, mode, out / peer, *files]
        for tool in commands:
            (out / tool).mkdir(exist_ok=True)
            for old in (out / tool).iterdir():
                old.unlink()
        return commands

    def _contest(self, title: str, files: Sequence[Path], mode: str, proteins: bool) -> Rows:
        commands = self._commands(files, mode, proteins)
        shares = dict.fromkeys(commands, 1)
        if mode == "meta":
            few = write_fasta(self._folder / "few.fa", bases_in(files[0])[::_ORPHOS_TAKES_ONE_IN])
            commands["Orphos"][-1], shares["Orphos"] = few, _ORPHOS_TAKES_ONE_IN
        used = _in_turns(commands, 1 if self._trial else _MOST_TURNS)
        if _TWO_THREADS in used:
            self._check_threads()
        seconds = {tool: min(each.wall_seconds for each in runs) for tool, runs in used.items()}
        for tool, runs in used.items():
            ratio = round(shares[tool] * seconds[tool] / seconds[_HMMSEG], 2)
            name = tool if shares[tool] == 1 else f"{tool}, on 1 in {shares[tool]}"
            row = {"input": title, "tool": name} | _figures(runs)
            yield row | {"time_against_hmmseg": ratio, "genes": self._genes(tool)}

    def _genes(self, tool: str) -> int:
        count = 0
        for path in (self._folder / tool).glob("*.gff3"):
            with path.open("rb") as lines:
                count += sum(b"\tCDS\t" in line for line in lines)
        return count


def _in_turns(commands: Mapping[str, Command], turns: int) -> dict[str, list[Usage]]:
    """Taking turns, so that a busy spell slows all alike. A slow one drops out early."""
    used: dict[str, list[Usage]] = {tool: [] for tool in commands}
    for _ in range(turns):
        for tool, runs in used.items():
            if sum(each.wall_seconds for each in runs) < _ENOUGH_SECONDS:
                runs.append(usage(commands[tool], cores=1 + (tool == _TWO_THREADS)))
    return used


def _figures(runs: Sequence[Usage]) -> dict[str, object]:
    best = min(runs)
    return {
        "wall_seconds": round(best.wall_seconds, 2 if best.wall_seconds < 10 else 1),
        "cpu_seconds": round(best.cpu_seconds, 2 if best.cpu_seconds < 10 else 1),
        "peak_mb": round(max(each.peak_mb for each in runs)),
    }
