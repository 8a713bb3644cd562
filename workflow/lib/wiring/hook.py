"""Where the workflow steps in between Snakemake's planning and its first job.

Snakemake offers no hook between listing a run's jobs and choosing those that must run, and
``onstart`` is not told what it chose. So this wraps the method that chooses. Only this
module, and what it calls in cluster.py and ledger.py, goes beyond Snakemake's public interface.
"""

from typing import Any

from snakemake.dag import DAG
from snakemake.exceptions import WorkflowError
from snakemake.logging import logger

from hmmseg.errors import InputError
from wiring import cluster
from wiring.ledger import Ledger

_choose_jobs = DAG.update_needrun


def consult(ledger: Ledger) -> None:
    """Have Snakemake also run the jobs that the ledger finds outdated, and ask its approval."""

    async def choose_jobs(dag: Any, *arguments: Any, **keywords: Any) -> None:
        if settings := dag.workflow.execution_settings:
            # As --force-use-threads, which Snakemake does not pass on to a cluster's group jobs.
            # Without it, a second Snakemake would be started to hand each job to a worker.
            settings.use_threads = True
        if not dag.workflow.is_main_process:
            await _choose_jobs(dag, *arguments, **keywords)
            return
        cluster.share_shard_resources(dag.workflow)
        cluster.do_without_accounting_tools()
        try:
            for job in ledger.outdated(dag.jobs, logger):
                dag.forcefiles.update(job.output)
            await _choose_jobs(dag, *arguments, **keywords)
            ledger.approve(dag.needrun_jobs())
            cluster.refuse_what_a_shell_would_change(dag.workflow, dag.needrun_jobs())
        except InputError as error:
            raise WorkflowError(str(error)) from None

    DAG.update_needrun = choose_jobs
