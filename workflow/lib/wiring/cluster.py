"""What Snakemake and its Slurm plugin (2.8.0) get wrong on a cluster, worked around or refused."""

import os
import re
import shlex
import shutil
from collections.abc import Iterable
from pathlib import Path

from hmmseg.errors import InputError


def stand_in_for_accounting_tools() -> None:
    """The plugin runs these to guess or check an account, installed or not; no answer will do."""
    folder = Path(".snakemake/hmmseg/bin").absolute()
    if absent := [tool for tool in ("sacct", "sacctmgr", "sshare") if not shutil.which(tool)]:
        folder.mkdir(parents=True, exist_ok=True)
        for tool in absent:
            (folder / tool).write_text("#!/bin/sh\n")
            (folder / tool).chmod(0o755)
        os.environ["PATH"] = os.pathsep.join([*os.get_exec_path(), str(folder)])


def refuse_what_a_shell_would_change(texts: Iterable[str], as_script: bool) -> None:
    """Raise InputError for a part of a job's command that would not arrive as it was written.

    Snakemake quotes it as Python would, not as a shell does. Unless the command goes ``as_script``,
    the Slurm plugin puts double quotes around the whole.
    """
    for text in texts:
        expands = (not as_script or "'" in text) and re.search(r"[$`]", text)
        if expands or "\\" in repr(text) or shlex.split(repr(text)) != [text]:
            raise InputError(
                f"a cluster's shell would change {text!r}, because of a quote, $, ` or \\ in it. "
                "Rename the file or folder, or give a link to it with a plain name"
            )
