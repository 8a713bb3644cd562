# In:  corpus.tsv
# Out: <split>/train.tsv, test.tsv, model.json, model-likelihood.json and their concentrations

FITTING = {
    **{key: config[key] for key in ("order", "pseudocount", "labels")},
    **{key: setting(key) for key in ("min_helix", "min_strand")},
    "bounds_expected": config["corpus"] in BUILT_IN,
}


use rule step as split_corpus with:
    """Choose disjoint training and test chains."""
    input:
        corpus=CORPUS_TSV,
        record=checked("split_corpus"),
    output:
        train="<results>/{variant}{split}/train.tsv",
        test="<results>/{variant}{split}/test.tsv",
    pathvars:
        job="{variant}{split}/split_corpus",
    localrule: True
    params:
        **script(
            "split_corpus",
            choice=split_choice,
            split=lambda wildcards: wildcards.split,
            seed=setting("split_seed"),
        ),


use rule step as fit_prior with:
    """The paper's empirical Dirichlet prior, with p_0 from the whole corpus."""
    input:
        corpus=CORPUS_TSV,
        train="<results>/{variant}{split}/train.tsv",
        record=checked("fit_prior"),
    output:
        model="<results>/{variant}{split}/model.json",
        concentrations="<results>/{variant}{split}/concentrations.tsv",
    pathvars:
        job="{variant}{split}/fit_prior",
    localrule: True
    params:
        **script("fit_prior", estimator=setting("prior"), **FITTING),


use rule fit_prior as fit_likelihood_prior with:
    """The same mean, with the concentrations of greatest likelihood."""
    input:
        corpus=CORPUS_TSV,
        train="<results>/{variant}{split}/train.tsv",
        record=checked("fit_likelihood_prior"),
    output:
        model="<results>/{variant}{split}/model-likelihood.json",
        concentrations="<results>/{variant}{split}/concentrations-likelihood.tsv",
    pathvars:
        job="{variant}{split}/fit_likelihood_prior",
    localrule: True
    params:
        **script("fit_prior", estimator="likelihood", **FITTING),
