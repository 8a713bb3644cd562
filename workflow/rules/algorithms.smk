# In:  corpus.tsv, and the training set and model of the reference split
# Out: algorithms/chain.tsv and <case>.tsv; the tables and figures of Example 1

ALGORITHMS = "Algorithms (Example 1)"
CASE_FILES = [f"{RESULTS}/algorithms/{case}.tsv" for case in CASES]


use rule step as choose_chain with:
    """The one chain that all cases segment."""
    input:
        corpus="<results>/corpus.tsv",
        train=f"<results>/{REFERENCE_SPLIT}/train.tsv",
        record=checked("choose_chain"),
    output:
        chain="<results>/algorithms/chain.tsv",
    pathvars:
        job="choose_chain",
    localrule: True
    params:
        **script(
            "choose_chain",
            chosen_id=config["algorithms"]["chain"],
            length=config["algorithms"]["length"],
        ),


use rule step as run_case with:
    """Every algorithm, and the search, under each prior of one case."""
    input:
        chain="<results>/algorithms/chain.tsv",
        model=f"<results>/{REFERENCE_SPLIT}/model.json",
        record=checked("run_case"),
    output:
        results="<results>/algorithms/{case}.tsv",
    pathvars:
        job="run_case/{case}",
    resources:
        **needs(seconds=config["algorithms"]["starts"] * config["algorithms"]["length"] / 1e5),
    params:
        **script(
            "run_case",
            grid=lambda wildcards: config["algorithms"]["cases"][wildcards.case],
            starts=config["algorithms"]["starts"],
            max_iterations=config["max_iterations"],
            seed=config["seed"],
        ),


use rule step as tabulate_algorithms with:
    """The paper's eight tables, with its values beside ours."""
    input:
        cases=CASE_FILES,
        chain="<results>/algorithms/chain.tsv",
        published_runs=published("algorithms.tsv"),
        published_paths=published("best_paths.tsv"),
        published_sparseness=published("sparseness.tsv"),
        captions=captions("scores", "paths", "sparseness"),
        record=checked("tabulate_algorithms"),
    output:
        tables(ALGORITHMS, "scores", CASES),
        tables(ALGORITHMS, "paths", CASES),
        tables(ALGORITHMS, "sparseness"),
        table_index="<results>/tables/algorithms.json",
    pathvars:
        job="tabulate_algorithms",
    localrule: True
    params:
        **script("tabulate_algorithms", data=DATA, covers=CASES),


use rule step as plot_algorithms with:
    """The true path and the best paths, as tracks along the chain."""
    input:
        cases=CASE_FILES,
        chain="<results>/algorithms/chain.tsv",
        record=checked("plot_algorithms"),
    output:
        figures=figures(ALGORITHMS, "tracks", CASES),
    pathvars:
        job="plot_algorithms",
    localrule: True
    params:
        **script("plot_algorithms", data=DATA),
