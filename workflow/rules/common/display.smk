# What a reader gets: tables and figures with their captions, and the closing words of a run.

from wiring.terminal import show_only_news


def captions(*kinds):
    return [project_file(f"workflow/report/captions/{kind}.rst") for kind in kinds]


def shown(folder, suffixes, category, kind, variants):
    """The files of one kind of table or figure. The first format goes into snakemake --report."""
    files = []
    for name in [kind] if variants is None else [f"{kind}_{variant}" for variant in variants]:
        first, other = (f"<results>/{folder}/{name}.{suffix}" for suffix in suffixes)
        labels = {
            "name": name.replace("_", " "),
            "data": "simulated data" if "simulated" in name else DATA,
        }
        details = {"category": category, "subcategory": folder.capitalize(), "labels": labels}
        files += [report(first, caption=os.path.abspath(*captions(kind)), **details), other]
    return files


def tables(category, kind, variants=None):
    return shown("tables", ("tsv", "tex"), category, kind, variants)


def figures(category, kind, variants=None):
    return shown("figures", ("png", "pdf"), category, kind, variants)


def closing_words():
    made = LEDGER.steps_run()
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


onstart:
    show_only_news(logger)
    LEDGER.open()


onsuccess:
    LEDGER.close(logger.warning)
    logger.info(closing_words())


onerror:
    LEDGER.close(logger.warning)
