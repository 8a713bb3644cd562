# In:  corpus.tsv
# Out: <split>/train.tsv, test.tsv, model.json, model-likelihood.json and their concentrations


rule split_corpus:
    """Choose disjoint training and test chains."""
    input:
        corpus=f"{RESULTS}/corpus.tsv",
    output:
        train=f"{RESULTS}/{{split}}/train.tsv",
        test=f"{RESULTS}/{{split}}/test.tsv",
    log:
        f"{LOGS}/{{split}}/split_corpus.log",
    benchmark:
        f"{LOGS}/{{split}}/split_corpus.benchmark.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        **script(
            "split_corpus",
            choice=split_choice,
            split=lambda wildcards: wildcards.split,
            seed=config["seed"],
        ),
    shell:
        RUN_SCRIPT


rule fit_prior:
    """The paper's empirical Dirichlet prior, with p_0 from the whole corpus."""
    input:
        corpus=f"{RESULTS}/corpus.tsv",
        train=f"{RESULTS}/{{split}}/train.tsv",
    output:
        model=f"{RESULTS}/{{split}}/model.json",
        concentrations=f"{RESULTS}/{{split}}/concentrations.tsv",
    log:
        f"{LOGS}/{{split}}/fit_prior.log",
    benchmark:
        f"{LOGS}/{{split}}/fit_prior.benchmark.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        **script("fit_prior", estimator="moments"),
    shell:
        RUN_SCRIPT


use rule fit_prior as fit_likelihood_prior with:
    output:
        model=f"{RESULTS}/{{split}}/model-likelihood.json",
        concentrations=f"{RESULTS}/{{split}}/concentrations-likelihood.tsv",
    log:
        f"{LOGS}/{{split}}/fit_likelihood_prior.log",
    benchmark:
        f"{LOGS}/{{split}}/fit_likelihood_prior.benchmark.tsv"
    params:
        **script("fit_prior", estimator="likelihood"),
