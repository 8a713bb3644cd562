# What happens before the first job and after the last.

import threading

from wiring.cluster import refuse_what_a_shell_would_change, stand_in_for_accounting_tools
from wiring.provenance import PROVENANCE, Ledger
from wiring.terminal import show_only_news


def cancel_timers_at_exit():
    """However the run ends, Python would wait for those of Snakemake's scheduler."""
    threading.main_thread().join()
    for thread in threading.enumerate():
        if isinstance(thread, threading.Timer):
            thread.cancel()


threading.Thread(target=cancel_timers_at_exit, daemon=True).start()


def closing_words(made):
    places = {
        "report_finders": f"The report on the gene finder is {FINDER}/report.html.",
        "report_genes": f"The report on gene paths is {GENES}/report.html.",
        "total_genomes": f"The genes are in {ANNOTATED}/genes; {ANNOTATED}/genomes.tsv lists them.",
    }
    if places.keys() & made and "write_report" not in made:
        return " ".join(words for step, words in places.items() if step in made)
    words = f"The results are in {RESULTS}."
    if "write_report" in made:
        words = f"The report is {RESULTS}/report.html."
    elif f"{RESULTS}/segmented/{OWN_NAME}.tsv" in made.get("join_paths", ()):
        words = f"The paths are in {own_paths(None)}."
        if config["model"]:
            return words
    if config["corpus"] == "simulated":
        words += (
            " The corpus was SIMULATED. For real proteins, run:\n"
            "    envs/run snakemake --cores 2 --config corpus=pdb"
        )
    return words


def close_folders():
    """Write provenance.tsv and pass on a cluster's warnings. Return what each script wrote."""
    made = {}
    for folder in PLAN.ledgers:
        ledger = Ledger(folder, rules)
        for record in (record for record in ledger.records if record["time"] > PLAN.began):
            made.setdefault(record["step"], []).extend(record["outputs"])
            for warning in record["warnings"] if record["remote"] else ():
                logger.warning(warning)
        if mixed := ledger.write_provenance(config):
            logger.warning(
                f"warning: {folder} also holds files made with other settings "
                f"({', '.join(mixed)}): see {PROVENANCE}. Set name to keep studies apart"
            )
    return made


onstart:
    PLAN.approve()
    show_only_news(logger)
    if workflow.non_local_exec:
        texts = *ARGUMENTS, *CONFIG_FILES, os.getcwd(), ROOT, f"{RESULTS}/{OWN_NAME}"
        as_script = getattr(workflow.executor_settings, "pass_command_as_script", True)
        with plain_refusal():
            refuse_what_a_shell_would_change(map(str, texts), as_script)
        stand_in_for_accounting_tools()
    for folder in PLAN.ledgers:
        (folder / PROVENANCE).unlink(missing_ok=True)  # a killed run would leave it untrue


onsuccess:
    logger.info(closing_words(close_folders()))


onerror:
    close_folders()
