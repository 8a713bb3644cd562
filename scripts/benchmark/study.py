"""What the protein study costs, in a copy of the project that has no results."""

import shutil
import tempfile
from pathlib import Path

from commands import usage
from workloads import ROOT

_PROJECT = ("config", "data/published", "envs", "profiles", "scripts", "workflow")


def cost(data: Path, trial: bool) -> dict[str, object]:
    command: list[str | Path] = [ROOT / "envs/run", "snakemake", "--cores", "2"]
    command += ["--dry-run"] * trial
    command += ["--config", "corpus=pdb", f"mirror={data}"]
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        for name in _PROJECT:
            shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("*.pyc"))
        shutil.copy(ROOT / "Snakefile", folder)
        library = str(folder / "workflow/lib")
        used = usage(command, folder, PYTHONPATH=library)
    return {"corpus": "pdb", "cpu_seconds": round(used.cpu_seconds)}
