# In:  goodness.tsv, path_counts.tsv and concentrations.tsv of each split: of the main run, and of
#      each variant, which the same rules make under sensitivity/<variant>/
# Out: sensitivity.tsv, its tables and its figure

SENSITIVITY = "Sensitivity"
VARIED = {
    "goodness": for_splits("goodness.tsv", VARIANTS.folders),
    "counts": for_splits("path_counts.tsv", VARIANTS.folders),
    "concentrations": for_splits("concentrations.tsv", VARIANTS.folders),
}


use rule step as tabulate_sensitivity with:
    """Each lead, level and N_1 in each variant."""
    input:
        **VARIED,
        published_goodness=published("goodness.tsv"),
        published_concentrations=published("concentrations.tsv"),
        captions=captions("variant_leads", "variant_constant_leads", "variant_levels"),
        record=checked("tabulate_sensitivity"),
    output:
        tables(SENSITIVITY, "variant_leads"),
        tables(SENSITIVITY, "variant_constant_leads"),
        tables(SENSITIVITY, "variant_levels"),
        leads="<results>/sensitivity.tsv",
        table_index="<results>/tables/sensitivity.json",
    pathvars:
        job="tabulate_sensitivity",
    localrule: True
    params:
        **script(
            "tabulate_sensitivity",
            changes=VARIANTS.changes,
            paper=config["corpus"] in BUILT_IN,
            data=DATA,
            covers=SPLITS,
        ),


use rule step as plot_sensitivity with:
    """The leads by variant, as a forest plot."""
    input:
        leads="<results>/sensitivity.tsv",
        record=checked("plot_sensitivity"),
    output:
        figures=figures(SENSITIVITY, "sensitivity"),
    pathvars:
        job="plot_sensitivity",
    localrule: True
    params:
        **script("plot_sensitivity", changes=VARIANTS.changes, data=DATA),
