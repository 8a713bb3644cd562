# In:  both models and all paths of each split, and the cases of the algorithm study
# Out: <split>/evidence.tsv, extension_goodness.tsv, changing.tsv and accuracy.tsv;
#      control-simulated/; their tables and figures

EXTENSIONS = "Beyond the paper"
CONTROL = config["extensions"]["control"]
CONTROLS = [f"{RESULTS}/control-simulated/{level}" for level in CONTROL["concentrations"]]
CONTROL_TABLES = ["control_leads", "control_constant_leads"]
EXTENSION_TABLES = ["estimators", "evidence", "prior_leads", "prior_constant_leads"]
EXTENSION_TABLES += ["changing", "search", "accuracy"]
ALL_PATHS = {
    "test": "<results>/{split}/test.tsv",
    "model": "<results>/{split}/model.json",
    "paths": ["<results>/{split}/paths.tsv", "<results>/{split}/extension_paths.tsv"],
}
EXTENDED = {
    "goodness": for_splits("extension_goodness.tsv"),
    "accuracy": for_splits("accuracy.tsv"),
    "control": [f"{folder}/goodness.tsv" for folder in CONTROLS],
}


use rule step as weigh_evidence with:
    """Held-out ln p(x, y) under fixed parameters and under each prior."""
    input:
        test="<results>/{split}/test.tsv",
        moments="<results>/{split}/model.json",
        likelihood="<results>/{split}/model-likelihood.json",
        record=checked("weigh_evidence"),
    output:
        evidence="<results>/{split}/evidence.tsv",
    pathvars:
        job="{split}/weigh_evidence",
    localrule: True
    params:
        **script("weigh_evidence", **BOOTSTRAP),


use rule score_paths as score_extension_paths with:
    """Against the same targets as the paper's methods: those of the paper's prior."""
    input:
        **ALL_PATHS,
        known_targets="<results>/{split}/targets.tsv",
        record=checked("score_extension_paths"),
    output:
        scores="<results>/{split}/extension_scores.tsv",
    pathvars:
        job="{split}/score_extension_paths",
    params:
        **script(
            "score_paths",
            c_values=config["c_values"],
            methods=["viterbi", "sem", "vb", "sem-likelihood", "vb-likelihood", "constant"],
        ),


use rule sum_goodness as sum_extension_goodness with:
    input:
        scores="<results>/{split}/extension_scores.tsv",
        record=checked("sum_extension_goodness"),
    output:
        goodness="<results>/{split}/extension_goodness.tsv",
    pathvars:
        job="{split}/sum_extension_goodness",
    localrule: True


use rule step as select_changing with:
    """The leads over both baselines on the chains where a method's path changes state."""
    input:
        paths=ALL_PATHS["paths"],
        scores=["<results>/{split}/scores.tsv", "<results>/{split}/extension_scores.tsv"],
        record=checked("select_changing"),
    output:
        changing="<results>/{split}/changing.tsv",
    pathvars:
        job="{split}/select_changing",
    localrule: True
    params:
        **script("select_changing", **BOOTSTRAP),


use rule step as measure_accuracy with:
    """The share of positions that each method labels correctly."""
    input:
        **ALL_PATHS,
        record=checked("measure_accuracy"),
    output:
        accuracy="<results>/{split}/accuracy.tsv",
    pathvars:
        job="{split}/measure_accuracy",
    localrule: True
    params:
        **script("measure_accuracy", **BOOTSTRAP),


use rule step as run_control with:
    """The comparison on simulated chains that vary by a known amount."""
    input:
        centre=published("model-2014.tsv"),
        record=checked("run_control"),
    output:
        goodness="<results>/control-simulated/{level}/goodness.tsv",
        concentrations="<results>/control-simulated/{level}/concentrations.tsv",
    pathvars:
        job="run_control/{level}",
    priority: -1  # ready at once, but nothing waits for it: the corpus goes first
    resources:
        **needs(seconds=CONTROL["test_size"] * CONTROL["starts"] / 1e4),
    params:
        **script(
            "run_control",
            level=lambda wildcards: float(wildcards.level),
            lengths=config["simulation"]["lengths"],
            train_size=CONTROL["train_size"],
            test_size=min(CONTROL["test_size"], config["test_size"]),
            starts=min(CONTROL["starts"], config["starts"]),
            **BOOTSTRAP,
        ),


use rule step as find_probabilities with:
    """The probability of each state along the chain of the algorithm study."""
    input:
        chain="<results>/algorithms/chain.tsv",
        model=f"<results>/{REFERENCE_SPLIT}/model-likelihood.json",
        record=checked("find_probabilities"),
    output:
        positions="<results>/algorithms/probabilities.tsv",
    pathvars:
        job="find_probabilities",
    localrule: True
    params:
        **script("find_probabilities", seed=config["seed"], **CLIMB),


use rule step as tabulate_extensions with:
    """The tables of the extensions."""
    input:
        **EXTENDED,
        moments=for_splits("concentrations.tsv"),
        likelihood=for_splits("concentrations-likelihood.tsv"),
        evidence=for_splits("evidence.tsv"),
        changing=for_splits("changing.tsv"),
        cases=CASE_FILES,
        captions=captions(*EXTENSION_TABLES, *CONTROL_TABLES),
        record=checked("tabulate_extensions"),
    output:
        [tables(EXTENSIONS, kind) for kind in EXTENSION_TABLES],
        [tables(EXTENSIONS, kind, ["simulated"]) for kind in CONTROL_TABLES],
        table_index="<results>/tables/extensions.json",
        findings="<results>/tables/findings.txt",
        wins="<results>/tables/wins.txt",
    pathvars:
        job="tabulate_extensions",
    localrule: True
    params:
        **script("tabulate_extensions", data=DATA, covers=[SPLITS, CASES, CONTROLS]),


use rule step as plot_extensions with:
    """The figures of the extensions."""
    input:
        **EXTENDED,
        recovered=[f"{folder}/concentrations.tsv" for folder in CONTROLS],
        positions="<results>/algorithms/probabilities.tsv",
        record=checked("plot_extensions"),
    output:
        figures=[
            *figures(EXTENSIONS, "prior_goodness"),
            *figures(EXTENSIONS, "control", ["simulated"]),
            *figures(EXTENSIONS, "correct_positions"),
            *figures(EXTENSIONS, "probabilities"),
        ],
    pathvars:
        job="plot_extensions",
    localrule: True
    params:
        **script("plot_extensions", data=DATA, covers=[SPLITS, CONTROLS]),
