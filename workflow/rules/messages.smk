# What happens before the first job and after the last.

import time

from wiring.provenance import PROVENANCE, close_folder
from wiring.terminal import show_only_news

BEGAN = time.time()


def closing_words():
    made = PLAN.written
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
    for folder in PLAN.folders:
        for warning in close_folder(folder, config, BEGAN):
            logger.warning(warning)


onstart:
    show_only_news(logger)
    for folder in PLAN.folders:
        (folder / PROVENANCE).unlink(missing_ok=True)  # a killed run would leave it untrue


onsuccess:
    close_folders()
    logger.info(closing_words())


onerror:
    close_folders()
