"""This version beside the first release, which is taken from git.

Run as a script, it times the calls that it is asked for, with the hmmseg on its PYTHONPATH.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from functools import cache, partial
from itertools import product
from pathlib import Path
from typing import TypeAlias

import hmmseg
from commands import Usage, usage
from contest import best_times, ours
from hmmseg.options import GIBBS_CHAINS
from workloads import MODELS, ROOT, Workload

RELEASE = "5911b72"
_SPEEDS = [*product(("sem", "smm", "bem"), [1]), *product(("sem", "vb", "em"), [1000])]
_THREADED = ("sem", "smm", "vb", "bem", "em", "search", "posterior")
_TURNS = 5
_BYTE_CODE = shutil.ignore_patterns("__pycache__")
_PROJECT = ("config", "data/published", "envs", "profiles", "scripts", "workflow")

# (method, length, starts, threads, clock, seconds) -> (the shortest time, the path)
Timer: TypeAlias = Callable[..., tuple[float, str]]


def _extract(folder: Path) -> Path:
    archive = subprocess.run(["git", "-C", ROOT, "archive", RELEASE], capture_output=True)
    if archive.returncode:
        raise hmmseg.InputError(f"git cannot give {RELEASE}: {archive.stderr.decode().strip()}")
    folder.mkdir(exist_ok=True)
    subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
    return folder


@contextmanager
def versions(folder: Path) -> Iterator[list[Timer]]:
    """The release and this version, each in a process that waits for its turn."""
    with ExitStack() as stack:
        timers: list[Timer] = []
        for root in _extract(folder / RELEASE), ROOT:
            library = str(root / "workflow/lib")
            process = subprocess.Popen(
                [sys.executable, __file__, library],
                env=os.environ | {"PYTHONPATH": library},
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                text=True,
            )
            timers.append(partial(_ask, stack.enter_context(process)))
        yield timers


def _ask(process: "subprocess.Popen[str]", *request: object) -> tuple[float, str]:
    assert process.stdin and process.stdout  # noqa: PT018
    print(json.dumps(request), file=process.stdin, flush=True)
    if not (answer := process.stdout.readline()):
        raise SystemExit(f"{process.args!r} failed on {request}")
    seconds, path = json.loads(answer)
    return seconds, path


def _answer(library: str) -> None:
    if not Path(hmmseg.__file__).is_relative_to(library):
        raise SystemExit(f"hmmseg came from {hmmseg.__file__}, not from {library}")

    @cache
    def prepared(
        method: str, length: int, starts: int, threads: int
    ) -> tuple[Callable[[], object], str]:
        run = ours(Workload(MODELS[0], length, starts), method, threads)
        return run, run().path

    for line in sys.stdin:
        *case, clock, seconds = json.loads(line)
        run, path = prepared(*case)
        print(json.dumps([*best_times([run], seconds, getattr(time, clock)), path]), flush=True)


def _in_turns(
    turns: Sequence[Callable[[float], tuple[float, str]]], seconds: float
) -> tuple[list[float], str]:
    """The shortest time of each, and whether all found the same path."""
    rounds = [[turn(seconds / _TURNS / len(turns)) for turn in turns] for _ in range(_TURNS)]
    same = len({path for _, path in rounds[0] if path}) == 1
    return [min(each)[0] for each in zip(*rounds, strict=True)], "yes" if same else "no"


def speeds(both: Sequence[Timer], seconds: float) -> Iterator[dict[str, object]]:
    for method, starts in _SPEEDS:
        turns = [partial(timer, method, 300, starts, 1, "process_time") for timer in both]
        (before, now), same = _in_turns(turns, seconds)
        yield {
            "method": method,
            "starts": starts,
            "release_ms": float(f"{1e3 * before:.3g}"),
            "hmmseg_ms": float(f"{1e3 * now:.3g}"),
            "times_as_fast": round(before / now, 2),
            "same_path": same,
        }


def thread_gains(
    both: Sequence[Timer], lengths: Sequence[int], seconds: float
) -> Iterator[dict[str, object]]:
    """Beside what two threads gain on this machine when they share nothing."""
    from costs import multiply_adds  # not for the release's process to import

    spin = multiply_adds(6)
    with ThreadPoolExecutor(2) as pool:

        def bare(threads: int, seconds: float) -> tuple[float, str]:
            work = [0.5] * 4 * threads
            run = map if threads == 1 else pool.map
            return best_times([lambda: list(run(spin, work))], seconds, time.perf_counter)[0], ""

        for length, method in product(lengths, _THREADED):
            case = method, length, GIBBS_CHAINS if method == "posterior" else 1000
            turns = [partial(timer, *case, n, "perf_counter") for timer in both for n in (1, 2)]
            times, same = _in_turns([*turns, partial(bare, 1), partial(bare, 2)], seconds)
            yield {
                "method": method,
                "length": length,
                "release": round(times[0] / times[1], 2),
                "two_threads": round(times[2] / times[3], 2),
                "machine": round(2 * times[4] / times[5], 2),
                "same_path": same,
            }


def workflow_times(data: Path, trial: bool) -> Iterator[dict[str, object]]:
    """The study that both versions can run, from nothing, with no compiled kernels.

    They run at once, on a core each, as a machine's speed can drift from one minute to the next.
    """
    command: list[str | Path] = [ROOT / "envs/run", "snakemake", "--cores", "1"]
    command += ["comparison", "algorithms", "extensions"]
    command += ["--dry-run"] * trial + ["--config", "corpus=pdb", f"mirror={data}"]
    versions = {"Release": [], "Now": ["min_helix=1", "min_strand=1"]}

    def run(version: str) -> tuple[Usage, list[bytes]]:
        with tempfile.TemporaryDirectory() as temporary:
            folder = Path(temporary)
            if version == "Release":
                _extract(folder)
            else:
                for name in _PROJECT:
                    shutil.copytree(ROOT / name, folder / name, ignore=_BYTE_CODE)
                shutil.copy(ROOT / "Snakefile", folder)
            variables = {"NUMBA_CACHE_DIR": temporary, "PYTHONPATH": str(folder / "workflow/lib")}
            used = usage([*command, *versions[version]], folder, **variables)
            names = "paths.tsv", "goodness.tsv"
            files = (path for name in names for path in sorted(folder.glob(f"results/*/*/{name}")))
            return used, list(map(Path.read_bytes, files))

    with ThreadPoolExecutor(2) as pool:
        (first, first_files), _ = runs = list(pool.map(run, versions))
    for version, (used, files) in zip(versions, runs, strict=True):
        yield {
            "version": version,
            "wall_seconds": round(used.wall_seconds),
            "cpu_seconds": round(used.cpu_seconds),
            "share_of_elapsed": round(used.wall_seconds / first.wall_seconds, 2),
            "same_paths_and_goodness": "yes" if files and files == first_files else "no",
        }


if __name__ == "__main__":
    _answer(sys.argv[1])
