"""What Snakemake and its Slurm plugin (2.8.0) get wrong on a cluster, mended or refused."""

import os
import re
import shlex
import shutil
import sys
from collections.abc import Iterable
from typing import Any

from hmmseg.errors import InputError

_SHARD_RULE = re.compile(r"segment_\w+_shard")


def prepare(workflow: Any) -> None:
    """Before the jobs are chosen."""
    # As --force-use-threads, which Snakemake does not pass on to a cluster's groups of jobs.
    # Without it, a second Snakemake would be started to hand each job to a worker.
    if workflow.execution_settings:
        workflow.execution_settings.use_threads = True

    # --set-resources segment_shard:... also reaches the other rules that segment a shard.
    given = workflow.resource_settings._parsed_overwrite_resources
    for rule in workflow.rules:
        if _SHARD_RULE.fullmatch(rule.name):
            for name in "segment_shard", rule.name:
                rule.resources.update(given.get(name, {}))

    # The plugin runs sacct to guess an account and sacctmgr to check one, present or not.
    plugin: Any = sys.modules.get("snakemake_executor_plugin_slurm")
    if plugin and not shutil.which("sacct"):
        plugin.get_account = lambda logger: None
    if plugin and not shutil.which("sacctmgr"):
        plugin.validate_account = lambda account, logger: account


def refuse_what_a_shell_would_change(workflow: Any, jobs: Iterable[Any]) -> None:
    """Raise InputError for text that would not reach a cluster's job as it was written.

    Snakemake quotes the arguments of a job's command as Python would, not as a shell does.
    """
    sent = [job for job in jobs if not job.is_local]
    if not sent:
        return
    texts = [*workflow.config_settings.config_args, os.getcwd(), str(workflow.main_snakefile)]
    texts += map(str, workflow.config_settings.configfiles)
    texts += (str(text) for job in sent for text in (*job.input, *job.wildcards))
    # Unless it goes as a script, the Slurm plugin puts the whole command in double quotes.
    wrapped = not getattr(workflow.executor_settings, "pass_command_as_script", True)
    for text in dict.fromkeys(texts):
        expands = (wrapped or "'" in text) and re.search(r"[$`]", text)
        if expands or "\\" in repr(text) or shlex.split(repr(text)) != [text]:
            raise InputError(
                f"a cluster's shell would change {text!r}, because of a quote, $, ` or \\ in it. "
                "Rename the file or folder, or give a link to it with a plain name"
            )
