"""Copies of the project in which tests run Snakemake, edit files and compare results."""

import atexit
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from functools import cache
from pathlib import Path

import yaml

ROOT = Path(__file__).resolve().parent.parent
TINY = {
    "train_size": 150,
    "test_size": 4,
    "starts": 9,
    "resamples": 50,
    "splits": {"longest": None},
    "algorithms": {
        "starts": 10,
        "length": 60,
        "cases": {"1a": [], "1b": [["20n", "n"]], "2a": [], "2b": [["n", "n"], ["n/2", "n/8"]]},
    },
    "extensions": {"posterior_sweeps": 4, "control": {"concentrations": [50], "train_size": 200}},
    "simulation": {"chains": 1600},
}
DEFAULT_VARIANTS = yaml.safe_load((ROOT / "config/config.yaml").read_bytes())["sensitivity"]
TINY["sensitivity"] = {
    "starts": 3,
    "variants": dict.fromkeys(DEFAULT_VARIANTS["variants"]) | {"helix_4": {"min_helix": 4}},
}


@cache
def warm_snakemake():
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    command = [sys.executable, "-P", ROOT / "tests/warm_snakemake.py"]
    server = subprocess.Popen(command, env=environment, **pipes)
    atexit.register(server.communicate)
    return server


def run_warm(command, folder, environment):
    server = warm_snakemake()
    with tempfile.NamedTemporaryFile("r") as output:
        request = command[command.index("snakemake") + 1 :], folder, environment, output.name
        print(json.dumps(request, default=str), file=server.stdin, flush=True)
        return subprocess.CompletedProcess(command, int(server.stdout.readline()), output.read())


class Checkout:
    def __init__(self, folder):
        self.folder = folder
        self.results = folder / "results/simulated"
        self.environment = {k: v for k, v in os.environ.items() if k != "PYTHONPATH"}

    @classmethod
    def fresh(cls, folder):
        folder.mkdir()
        for name in "config", "data/published", "envs", "profiles", "scripts", "workflow":
            shutil.copytree(ROOT / name, folder / name)
        shutil.copy(ROOT / "Snakefile", folder)
        (folder / "tiny.yaml").write_text(yaml.safe_dump(TINY))
        return cls(folder)

    def copy(self, folder):
        shutil.copytree(self.folder, folder, symlinks=True)
        return Checkout(folder)

    def command(self, *arguments, **settings):
        overrides = [f"{name}={value}" for name, value in settings.items()]
        command = [sys.executable, "-m", "snakemake", *arguments, "--configfile", "tiny.yaml"]
        command += [] if "--profile" in arguments else ["--cores", "2"]
        return command + (["--config", *overrides] if overrides else [])

    def attempt(self, *arguments, wrapper=(), **settings):
        command = self.command(*arguments, **settings)
        if not wrapper and "PYTHONPATH" not in self.environment:
            return run_warm(command, self.folder, self.environment)
        return subprocess.run(
            [*wrapper, *command],
            cwd=self.folder,
            env=self.environment,
            text=True,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            timeout=600,
        )

    def run(self, *arguments, **settings):
        """The jobs that ran, or would in a dry run."""
        done = self.attempt(*arguments, **settings)
        assert done.returncode == 0, done.stdout[-6000:]
        if "--dry-run" in arguments:
            return Jobs(done.stdout, done.stdout)
        complete = re.search(r"^Complete log\(s\): (.*)", done.stdout, re.M)
        return Jobs(done.stdout, Path(complete[1]).read_text() if complete else "")

    def plan(self, *arguments, **settings):
        return self.run(*arguments, "--dry-run", **settings)

    def edit(self, name, old, new):
        path = self.folder / name
        assert old in path.read_text()
        path.write_text(path.read_text().replace(old, new))

    def files(self, folder=None):
        """The bytes of every result; logs and shards are only means to them."""
        folder = folder or self.results
        return {
            str(path.relative_to(folder)): path.read_bytes()
            for path in folder.rglob("[!.]*")
            if path.is_file() and not {"logs", "shards"} & set(path.relative_to(folder).parts)
        }


class Jobs:
    def __init__(self, log, listing):
        """``log`` is what the terminal shows, and ``listing`` Snakemake's account of each job."""
        self.log, self.listing = log, listing
        jobs = re.findall(
            r"^ *(?:local)?rule (\w+):\n(?: +input: .*\n)? +output: (.*)", listing, re.M
        )
        self.rules = Counter(rule for rule, _ in jobs)
        self.outputs = [output for _, outputs in jobs for output in outputs.split(", ")]


def differing(first, second):
    return sorted(name for name in {*first, *second} if first.get(name) != second.get(name))
