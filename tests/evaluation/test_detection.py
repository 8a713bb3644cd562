"""Precision, recall and F1, and the pieces and means of the gene study."""

import numpy as np
import pytest

import hmmseg
from genomes import made_up_genome
from hmmseg.evaluation.bootstrap import Bootstrap
from hmmseg.evaluation.detection import count_matches, detection
from hmmseg.evaluation.measures import accuracies
from hmmseg.genes.from_paths.calls import call_genes
from hmmseg.model.symbols import UNKNOWN_LABEL
from hmmseg.records.features import Feature, Part
from hmmseg.records.gene_states import paint_genes
from hmmseg.records.record import Chain
from hmmseg.study.genomes.pieces import pieces_of, score_calls

MODEL = hmmseg.Model("AC", "XY", [0.5, 0.5], np.ones((2, 2)), np.ones((2, 2)))


def test_scores_of_a_worked_example_with_unknown_labels():
    chains = [
        Chain("a", "A" * 12, "XXXXYY???XXX".replace("?", UNKNOWN_LABEL)),
        Chain("b", "AA", UNKNOWN_LABEL * 2),
    ]
    for hidden in "XXX", "YXY":
        paths = [f"XXXYYY{hidden}YYX", hidden[:2]]
        row = detection(chains, paths, MODEL, Bootstrap(20))
        assert (row["precision_X"], row["recall_X"]) == pytest.approx((100, 400 / 7))
        assert (row["precision_Y"], row["recall_Y"]) == pytest.approx((40, 100))
        assert (row["segment_precision"], row["segment_recall"]) == pytest.approx((50, 200 / 3))
        assert row["segment_f1"] == pytest.approx(400 / 7)
        baseline, scored = accuracies(chains, "XY", {"m": paths}, Bootstrap(20))
        assert scored["state_accuracy"] == pytest.approx(600 / 9)
        assert baseline["state_accuracy"] == pytest.approx(700 / 9)


def test_matches_agree_with_trying_every_pair(rng):
    def spans():
        edges = np.sort(rng.choice(60, 12, replace=False))
        return np.column_stack([rng.integers(2, size=11), edges[:-1], edges[1:]])

    for _ in range(300):
        found, true = spans(), spans()
        pairs = sum(
            k == m and 2 * (min(b, d) - max(a, c)) > max(b - a, d - c)
            for k, a, b in found.tolist()
            for m, c, d in true.tolist()
        )
        assert count_matches(found, true) == (pairs, 11, 11)


def test_true_labels_score_fully_in_every_piece_and_another_frame_does_not():
    sequence, places = made_up_genome(3, 30)
    genes = [Feature("s", "CDS", (Part(*place),)) for place in places]
    chain = Chain("s", sequence, paint_genes(len(sequence), genes))
    pieces, true = pieces_of([chain], genes, 4001, most=4)
    assert len({piece.id for piece in pieces}) == 4
    labels = {piece.id: piece.labels for piece in pieces}
    calls = call_genes({piece.id: piece.sequence for piece in pieces}, labels, 60)
    assert score_calls(pieces, true, calls)["gene_f1"] == 100
    shifted = [gene._replace(phase=(gene.phase + 1) % 3) for gene in calls]
    scores = score_calls(pieces, true, shifted)
    assert scores["gene_f1"] == 0
    assert scores["class_accuracy"] < 30 < 99 < scores["strand_accuracy"]
