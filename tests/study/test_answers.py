"""The variants' summaries, and what a report opens with."""

import pandas as pd
import pytest
import yaml

from hmmseg.study.paper import answers, sensitivity
from hmmseg.study.paper.claims import FAILS, HOLDS, INCONCLUSIVE, UNTESTED, Claim
from hmmseg.study.table import Table

VERDICTS = {
    "main": [HOLDS, HOLDS, FAILS, INCONCLUSIVE, HOLDS],
    "one": [HOLDS, FAILS, FAILS, INCONCLUSIVE, UNTESTED],
    "two": [HOLDS, INCONCLUSIVE, HOLDS, INCONCLUSIVE, UNTESTED],
}
CLAIMS = {
    variant: [Claim(name, verdict, "", "") for name, verdict in zip("abcde", found, strict=True)]
    for variant, found in VERDICTS.items()
}


def test_a_verdict_names_the_variants_that_change_it():
    variants = {name: CLAIMS[name] for name in ("one", "two")}
    firm, shaky, *_, unvaried = (sensitivity.standing(c, variants) for c in CLAIMS["main"])
    assert firm == {"Stands in": "2 of 2", "Changed by": ""}
    assert shaky == {
        "Stands in": "0 of 2",
        "Changed by": "does not hold with one; inconclusive with two",
    }
    assert unvaried["Stands in"] == "not varied"


def test_firmness():
    rows = [{"variant": v, **c._asdict()} for v, claims in CLAIMS.items() for c in claims]
    found = answers.firmness(pd.DataFrame(rows))
    assert found == (3, 1, 1, 2, 4, 2, {"one": ["b"]}, {"two": ["c"]})


def test_the_effect_of_fewer_starts():
    columns = "variant", "change", "c", "shift", "over_viterbi_low", "over_viterbi_high"
    rows = [
        ("main", "the main run", 1, 0, 0, 0.4),
        ("main", "the main run", 0.1, 0, 8, 12),
        ("few", sensitivity.describe({}), 1, -0.1, 0, 9),
        ("few", sensitivity.describe({}), 0.1, 0.3, 0, 9),
        ("other", "min_helix 4", 1, 5, 0, 9),
    ]
    leads = pd.DataFrame(rows, columns=columns).assign(split="similar", method="vb")
    assert sensitivity.effect_of_fewer_starts(leads) == pytest.approx((0.3, 0.5))


@pytest.mark.parametrize(("baseline", "beaten"), [(50, True), (69, False), (90, False)])
def test_the_winner_is_set_against_the_baseline(baseline, beaten):
    scores = {"constant": baseline, "viterbi": 60, "sem": 69.5, "vb-likelihood": 70}
    accuracy = pd.DataFrame({"method": list(scores), "state_accuracy": list(scores.values())})
    evidence = pd.DataFrame(
        {"prior": ["fixed", "moments", "likelihood"], "over_fixed": [0, -2, 3.0]}
    ).assign(log_joint=lambda rows: rows.over_fixed - 100, split="arbitrary")
    for frame, column in (accuracy, "state_accuracy"), (evidence, "over_fixed"):
        frame[f"{column}_low"], frame[f"{column}_high"] = frame[column] - 1, frame[column] + 1
    (best,) = answers.winners(accuracy.assign(split="arbitrary"), evidence)
    assert (best.method, best.close) == ("VB, likelihood prior", ["sEM"])
    assert (best.prior, best.prior_lead) == ("Likelihood prior", "3.00 [2.00, 4.00]")
    assert best.beats_baseline == beaten


def test_a_table_without_the_papers_values():
    rows = [{"Source": who, "N": n, "N, paper": "9"} for who, n in [("ours", "1"), ("paper", "2")]]
    assert Table("t", "t", "T", rows).without_paper().rows == [{"N": "1"}]


def test_a_changed_verdict_is_put_in_words():
    rows = [{"variant": v, **c._asdict()} for v, claims in CLAIMS.items() for c in claims]
    words = sensitivity.in_words({"one": {"min_helix": 1, "unresolved": "drop"}, "two": {}})
    assert answers.changed_verdicts(pd.DataFrame(rows), words)["b"] == {
        FAILS: ["helices of any length and fully resolved chains only"],
        INCONCLUSIVE: ["fewer starts"],
    }


def test_all_that_a_variant_can_change_has_words(root):
    def changes(node):
        for key, inner in node["properties"].items():
            values = changes(inner) if "properties" in inner else inner.get("enum", [1])
            yield from ({key: value} for value in values)

    schema = yaml.safe_load((root / "workflow/schemas/config.schema.yaml").read_bytes())
    variant = schema["properties"]["sensitivity"]["properties"]["variants"]["additionalProperties"]
    words = sensitivity.in_words(dict(enumerate(changes(variant)))).values()
    assert len(set(words)) == len(words) > 15
    assert not any("_" in text for text in words)
