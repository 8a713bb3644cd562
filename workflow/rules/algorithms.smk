# In:  corpus.tsv, and the training set and model of the arbitrary split
# Out: algorithms/chain.tsv and <case>.tsv; the tables and figures of Example 1

ALGORITHMS = "Algorithms (Example 1)"
CASE_FILES = [f"{RESULTS}/algorithms/{case}.tsv" for case in CASES]


rule choose_chain:
    """The one chain that all cases segment."""
    input:
        corpus=f"{RESULTS}/corpus.tsv",
        train=f"{RESULTS}/arbitrary/train.tsv",
    output:
        chain=f"{RESULTS}/algorithms/chain.tsv",
    log:
        f"{LOGS}/choose_chain.log",
    benchmark:
        f"{LOGS}/choose_chain.benchmark.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        **script(
            "choose_chain",
            chosen_id=config["algorithms"]["chain"],
            length=config["algorithms"]["length"],
        ),
    shell:
        RUN_SCRIPT


rule run_case:
    """Every algorithm, and the search, under each prior of one case."""
    input:
        chain=f"{RESULTS}/algorithms/chain.tsv",
        model=f"{RESULTS}/arbitrary/model.json",
    output:
        results=f"{RESULTS}/algorithms/{{case}}.tsv",
    log:
        f"{LOGS}/run_case/{{case}}.log",
    benchmark:
        f"{LOGS}/run_case/{{case}}.benchmark.tsv"
    conda:
        ENVIRONMENT
    threads: 1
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
    shell:
        RUN_SCRIPT


rule tabulate_algorithms:
    """The paper's eight tables."""
    input:
        cases=CASE_FILES,
        chain=f"{RESULTS}/algorithms/chain.tsv",
        published_sparseness=published("sparseness.tsv"),
        captions=captions("scores", "paths", "sparseness"),
    output:
        tables(ALGORITHMS, "scores", CASES),
        tables(ALGORITHMS, "paths", CASES),
        tables(ALGORITHMS, "sparseness"),
        table_index=f"{RESULTS}/tables/algorithms.json",
    log:
        f"{LOGS}/tabulate_algorithms.log",
    benchmark:
        f"{LOGS}/tabulate_algorithms.benchmark.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        **script("tabulate_algorithms", data=DATA),
    shell:
        RUN_SCRIPT


rule plot_algorithms:
    """The true path and the best paths, as tracks along the chain."""
    input:
        cases=CASE_FILES,
        chain=f"{RESULTS}/algorithms/chain.tsv",
    output:
        figures=figures(ALGORITHMS, "tracks", CASES),
    log:
        f"{LOGS}/plot_algorithms.log",
    benchmark:
        f"{LOGS}/plot_algorithms.benchmark.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        **script("plot_algorithms", data=DATA),
    shell:
        RUN_SCRIPT
