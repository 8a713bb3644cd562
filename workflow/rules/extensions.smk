# In:  both models and all paths of each split, and the cases of the algorithm study
# Out: <split>/evidence.tsv, extension_goodness.tsv and accuracy.tsv; control-simulated/;
#      their tables and figures

EXTENSIONS = "Beyond the paper"
CONTROL = config["extensions"]["control"]
CONTROLS = [f"{RESULTS}/control-simulated/{level}" for level in CONTROL["concentrations"]]
ALL_PATHS = [f"{RESULTS}/{{split}}/paths.tsv", f"{RESULTS}/{{split}}/extension_paths.tsv"]


rule weigh_evidence:
    """Held-out ln p(x, y) under fixed parameters and under each prior."""
    input:
        test=f"{RESULTS}/{{split}}/test.tsv",
        moments=f"{RESULTS}/{{split}}/model.json",
        likelihood=f"{RESULTS}/{{split}}/model-likelihood.json",
    output:
        evidence=f"{RESULTS}/{{split}}/evidence.tsv",
    log:
        f"{LOGS}/{{split}}/weigh_evidence.log",
    benchmark:
        f"{LOGS}/{{split}}/weigh_evidence.benchmark.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        **script("weigh_evidence", **BOOTSTRAP),
    shell:
        RUN_SCRIPT


# Against the same targets as the paper's methods: those of the paper's prior.
use rule score_paths as score_extension_paths with:
    input:
        test=f"{RESULTS}/{{split}}/test.tsv",
        model=f"{RESULTS}/{{split}}/model.json",
        paths=ALL_PATHS,
    output:
        scores=f"{RESULTS}/{{split}}/extension_scores.tsv",
    log:
        f"{LOGS}/{{split}}/score_extension_paths.log",
    benchmark:
        f"{LOGS}/{{split}}/score_extension_paths.benchmark.tsv"
    params:
        **script(
            "score_paths",
            c_values=config["c_values"],
            methods=["viterbi", "sem", "vb", "sem-likelihood", "vb-likelihood"],
        ),


use rule sum_goodness as sum_extension_goodness with:
    input:
        scores=f"{RESULTS}/{{split}}/extension_scores.tsv",
    output:
        goodness=f"{RESULTS}/{{split}}/extension_goodness.tsv",
    log:
        f"{LOGS}/{{split}}/sum_extension_goodness.log",
    benchmark:
        f"{LOGS}/{{split}}/sum_extension_goodness.benchmark.tsv"


rule measure_accuracy:
    """The share of positions that each method labels correctly."""
    input:
        test=f"{RESULTS}/{{split}}/test.tsv",
        model=f"{RESULTS}/{{split}}/model.json",
        paths=ALL_PATHS,
    output:
        accuracy=f"{RESULTS}/{{split}}/accuracy.tsv",
    log:
        f"{LOGS}/{{split}}/measure_accuracy.log",
    benchmark:
        f"{LOGS}/{{split}}/measure_accuracy.benchmark.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        **script("measure_accuracy", **BOOTSTRAP),
    shell:
        RUN_SCRIPT


rule run_control:
    """The comparison on simulated chains that vary by a known amount."""
    input:
        centre=published("model-2014.tsv"),
    output:
        goodness=f"{RESULTS}/control-simulated/{{level}}/goodness.tsv",
        concentrations=f"{RESULTS}/control-simulated/{{level}}/concentrations.tsv",
    log:
        f"{LOGS}/run_control/{{level}}.log",
    benchmark:
        f"{LOGS}/run_control/{{level}}.benchmark.tsv"
    conda:
        ENVIRONMENT
    threads: 1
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
    shell:
        RUN_SCRIPT


rule find_probabilities:
    """The probability of each state along the chain of the algorithm study."""
    input:
        chain=f"{RESULTS}/algorithms/chain.tsv",
        model=f"{RESULTS}/arbitrary/model-likelihood.json",
    output:
        positions=f"{RESULTS}/algorithms/probabilities.tsv",
    log:
        f"{LOGS}/find_probabilities.log",
    benchmark:
        f"{LOGS}/find_probabilities.benchmark.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        **script("find_probabilities", seed=config["seed"], **CLIMB),
    shell:
        RUN_SCRIPT


rule tabulate_extensions:
    """The tables of the four extensions."""
    input:
        goodness=for_splits("extension_goodness.tsv"),
        accuracy=for_splits("accuracy.tsv"),
        control=[f"{folder}/goodness.tsv" for folder in CONTROLS],
        moments=for_splits("concentrations.tsv"),
        likelihood=for_splits("concentrations-likelihood.tsv"),
        evidence=for_splits("evidence.tsv"),
        cases=CASE_FILES,
        captions=captions(
            "estimators", "evidence", "prior_leads", "search", "control_leads", "accuracy"
        ),
    output:
        tables(EXTENSIONS, "estimators"),
        tables(EXTENSIONS, "evidence"),
        tables(EXTENSIONS, "prior_leads"),
        tables(EXTENSIONS, "search"),
        tables(EXTENSIONS, "accuracy"),
        tables(EXTENSIONS, "control_leads", ["simulated"]),
        table_index=f"{RESULTS}/tables/extensions.json",
        findings=f"{RESULTS}/tables/findings.txt",
    log:
        f"{LOGS}/tabulate_extensions.log",
    benchmark:
        f"{LOGS}/tabulate_extensions.benchmark.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        **script("tabulate_extensions", data=DATA),
    shell:
        RUN_SCRIPT


rule plot_extensions:
    """The figures of the extensions."""
    input:
        goodness=for_splits("extension_goodness.tsv"),
        accuracy=for_splits("accuracy.tsv"),
        control=[f"{folder}/goodness.tsv" for folder in CONTROLS],
        recovered=[f"{folder}/concentrations.tsv" for folder in CONTROLS],
        positions=f"{RESULTS}/algorithms/probabilities.tsv",
    output:
        figures=[
            *figures(EXTENSIONS, "prior_goodness"),
            *figures(EXTENSIONS, "control", ["simulated"]),
            *figures(EXTENSIONS, "correct_positions"),
            *figures(EXTENSIONS, "probabilities"),
        ],
    log:
        f"{LOGS}/plot_extensions.log",
    benchmark:
        f"{LOGS}/plot_extensions.benchmark.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        **script("plot_extensions", data=DATA),
    shell:
        RUN_SCRIPT
