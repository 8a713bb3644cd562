"""The files that settings name. They are only ever read.

None is given to Snakemake as an input, since it would match the path to a rule and might remake
the file. A script gets one as a setting, and the job's record holds its digest.
"""

import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hmmseg.errors import InputError
from wiring import BUILT_IN

OWN_FOLDER = "add name=NAME to --config for a results folder of its own"
_SETTING_AND_PATH: dict[tuple[int, int], tuple[str, str]] = {}  # by device and inode


@dataclass(frozen=True)
class UserFile:
    """What ``user_file`` returns. Among the settings of a script, it arrives as a ``Path``."""

    path: str

    def __fspath__(self) -> str:
        return self.path


def user_file(setting: str, path: str | os.PathLike[str]) -> UserFile:
    """Declare a file that a setting names, so that no job of this run may replace it.

    Args:
        setting: The name of the setting, for messages.
        path: As the user wrote it.

    Returns:
        The file, to be given to ``script`` as a setting or within one.

    Raises:
        InputError: There is no such file.
    """
    path = os.fspath(path)
    if not os.path.isfile(path):
        choices = " (nor is it simulated or pdb)" if setting == "corpus" else ""
        raise InputError(f"config: {setting}: there is no file {path!r}{choices}")
    _SETTING_AND_PATH[_identity(path)] = setting, path
    return UserFile(path)


def named_files(
    config: Mapping[str, Any], config_files: Iterable[Path] = ()
) -> dict[str, UserFile]:
    """Declare the user's files that these settings name, whether or not the run reads them."""
    for file in config_files:
        user_file("--configfile", file)
    paths = {
        "corpus": config["corpus"] not in BUILT_IN and config["corpus"],
        "reading.label_file": config["reading"].get("label_file"),
        "sequences": config["sequences"],
        "model": config["model"],
    }
    if not config["sequences"] and not os.path.isfile(config["model"] or ""):
        del paths["model"]  # only the target segment needs it
    if config["mirror"]:
        for download in Path("data/raw").glob("*"):
            with suppress(InputError):
                user_file("mirror", Path(config["mirror"], download.name).expanduser())
    return {setting: user_file(setting, path) for setting, path in paths.items() if path}


def declared_among(paths: Iterable[str | Path]) -> str | None:
    """One of these paths that is a declared file, or a declared file in one of these folders."""
    for path in map(str, paths):
        inside = (f"{folder}/{name}" for folder, _, names in os.walk(path) for name in names)
        for file in (path, *inside):
            with suppress(OSError):
                if _identity(file) in _SETTING_AND_PATH:
                    return file
    return None


def refuse_to_replace(written: Iterable[str | Path]) -> None:
    """Raise InputError if writing these paths would replace a declared file."""
    if file := declared_among(written):
        setting, path = _SETTING_AND_PATH[_identity(file)]
        same = "" if path == file else f" (the same file as {file})"
        raise InputError(
            f"config: {setting}: this run would replace {path}{same}, so nothing was written. "
            f"Use a copy of the file, or {OWN_FOLDER}"
        )


def _identity(path: str) -> tuple[int, int]:
    """The same for every spelling of a path, and for every link to the file."""
    status = os.stat(path)
    return status.st_dev, status.st_ino
