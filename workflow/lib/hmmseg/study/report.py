"""The report: one page, with its figures inside it."""

import base64
import hashlib
import platform
import subprocess
from collections.abc import Iterable, Mapping
from importlib import metadata
from pathlib import Path

import jinja2

from hmmseg.version import VERSION

_PACKAGES = ("snakemake", "numpy", "scipy", "numba", "pandas", "matplotlib")


def render(template: Path, figures: Iterable[Path], content: Mapping[str, object]) -> str:
    """Everything in ``content`` is escaped."""
    images = {
        path.stem: base64.b64encode(path.read_bytes()).decode()
        for path in figures
        if path.suffix == ".png"
    }
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(template.parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template(template.name).render(images=images, **content)


def checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def versions() -> dict[str, str]:
    own = {"hmmseg": VERSION, "Python": platform.python_version()}
    return own | {name: metadata.version(name) for name in _PACKAGES}


def commit(checkout: Path) -> str:
    command = ["git", "describe", "--always", "--abbrev=40", "--exclude=*", "--dirty=, with edits"]
    if (checkout / ".git").exists():
        try:
            return subprocess.check_output(command, cwd=checkout, text=True).strip()
        except (OSError, subprocess.CalledProcessError):
            pass
    return "unknown (no git checkout)"
