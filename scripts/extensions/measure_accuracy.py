from pathlib import Path
from statistics import fmean

from hmmseg.evaluation.bootstrap import Bootstrap
from hmmseg.evaluation.measures import accuracies, by_method
from hmmseg.io.tsv import NOT_APPLICABLE, read_rows, write_rows
from hmmseg.methods.gibbs.mixing import has_mixed
from hmmseg.model.storage import load_model
from hmmseg.study.corpora.chains import load_chains


def main(
    test: Path, model: Path, paths: list[Path], accuracy: Path, resamples: int, seed: int
) -> None:
    rows = [row for file in paths for row in read_rows(file)]
    found = by_method(rows)
    with_classes = [row for row in rows if row.get("classes", NOT_APPLICABLE) != NOT_APPLICABLE]
    for method, classes in by_method(with_classes, "classes").items():
        found[f"classes-{method}".replace("-posterior", "")] = classes
    states = load_model(model).states
    measured = accuracies(load_chains(test), states, found, Bootstrap(resamples, seed))
    sampled = [row for row in rows if row.get("disagreement", NOT_APPLICABLE) != NOT_APPLICABLE]
    unmixed = {
        method: round(100 * fmean(not has_mixed(float(value)) for value in values), 4)
        for method, values in by_method(sampled, "disagreement").items()
    }
    write_rows(accuracy, [r | {"unmixed_percent": unmixed.get(str(r["method"]))} for r in measured])
