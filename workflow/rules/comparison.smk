# In:  <split>/test.tsv, model.json and paths.tsv
# Out: <split>/scores.tsv, targets.tsv, goodness.tsv and path_counts.tsv; Example 2's tables and figures

COMPARISON = "Comparison (Example 2)"
COMPARED = {
    "goodness": for_splits("goodness.tsv"),
    "concentrations": for_splits("concentrations.tsv"),
    "published_goodness": published("goodness.tsv"),
    "published_concentrations": published("concentrations.tsv"),
}


use rule step as score_paths with:
    """The goodness of every path and of the target path, for each c."""
    input:
        test="<results>/{variant}{split}/test.tsv",
        model="<results>/{variant}{split}/model.json",
        paths=["<results>/{variant}{split}/paths.tsv"],
        record=checked("score_paths"),
    output:
        scores="<results>/{variant}{split}/scores.tsv",
        targets="<results>/{variant}{split}/targets.tsv",
    pathvars:
        job="{variant}{split}/score_paths",
    resources:
        **needs(seconds=config["test_size"] / 200),
    params:
        **script("score_paths", c_values=setting("c_values"), methods=methods_of(comparison_tasks)),


use rule step as sum_goodness with:
    """The paper's two relative measures, with intervals."""
    input:
        scores="<results>/{variant}{split}/scores.tsv",
        record=checked("sum_goodness"),
    output:
        goodness="<results>/{variant}{split}/goodness.tsv",
    pathvars:
        job="{variant}{split}/sum_goodness",
    localrule: True
    params:
        **script("sum_goodness", **BOOTSTRAP),


use rule step as count_paths with:
    """Constant paths, agreement with sEM, and runs that hit their cap."""
    input:
        paths="<results>/{variant}{split}/paths.tsv",
        record=checked("count_paths"),
    output:
        counts="<results>/{variant}{split}/path_counts.tsv",
    pathvars:
        job="{variant}{split}/count_paths",
    localrule: True
    params:
        **script("count_paths", **BOOTSTRAP),


use rule step as tabulate_comparison with:
    """Our values beside the published ones."""
    input:
        **COMPARED,
        counts=for_splits("path_counts.tsv"),
        published_counts=published("path_counts.tsv"),
        captions=captions(
            "sums", "ratios", "leads", "constant_leads", "concentrations", "path_counts"
        ),
        record=checked("tabulate_comparison"),
    output:
        tables(COMPARISON, "sums", SPLITS),
        tables(COMPARISON, "ratios", SPLITS),
        tables(COMPARISON, "leads", SPLITS),
        tables(COMPARISON, "constant_leads", SPLITS),
        tables(COMPARISON, "concentrations"),
        tables(COMPARISON, "path_counts"),
        table_index="<results>/tables/comparison.json",
    pathvars:
        job="tabulate_comparison",
    localrule: True
    params:
        **script("tabulate_comparison", data=DATA, covers=SPLITS),


use rule step as plot_comparison with:
    """Goodness against c, for all splits and for each; and the concentrations."""
    input:
        **COMPARED,
        record=checked("plot_comparison"),
    output:
        figures=[
            *figures(COMPARISON, "goodness"),
            *figures(COMPARISON, "goodness", SPLITS),
            *figures(COMPARISON, "priors"),
        ],
    pathvars:
        job="plot_comparison",
    localrule: True
    params:
        **script("plot_comparison", data=DATA, paper=config["corpus"] in BUILT_IN, covers=SPLITS),
