"""The parts of the study of the gene finder, on cases small enough to work by hand."""

import re

import numpy as np
import pandas as pd
import pytest

from checkouts import ROOT
from genomes import STOPS, made_up_genome, reverse_complement
from hmmseg.errors import InputError
from hmmseg.evaluation.bootstrap import Bootstrap
from hmmseg.io.tsv import write_rows
from hmmseg.records.known_genes import INTERVAL
from hmmseg.study.finder import scores, tables
from hmmseg.study.finder.catalogue import read_catalogue
from hmmseg.study.finder.long_frames import long_frames
from hmmseg.study.finder.trials import Piece, choose_pieces, truth_of


@pytest.fixture
def intervals(tmp_path):
    def through_a_file(rows, *more):
        columns = ["start", "end", "strand", *more]
        place = {"genome": "na", "piece": "1:1-9000", "code": 11}
        rows = [place | dict(zip(columns, row, strict=True)) for row in rows]
        write_rows(tmp_path / "rows.tsv", rows)
        return scores.read_intervals(tmp_path / "rows.tsv")

    return through_a_file


def test_contigs_are_evenly_spaced_on_the_longest_record():
    assert choose_pieces([50, 105, 7]) == [Piece(1, 0, 105)]
    assert choose_pieces([50, 7], all_records=True) == [Piece(0, 0, 50), Piece(1, 0, 7)]
    assert choose_pieces([50, 105], length=10, most=2) == [Piece(1, 20, 30), Piece(1, 70, 80)]
    assert [piece.start for piece in choose_pieces([35], length=10, most=9)] == [0, 10, 20]


def test_genes_are_cut_to_whole_codons_and_short_remnants_are_unscored():
    genes = [(0, 899, 1199, 1), (0, 1300, 1600, -1), (0, 1951, 2251, 1), (1, 1300, 1600, 1)]
    rows = truth_of(Piece(0, 1000, 2000), {"gene": np.array(genes, INTERVAL)})
    found = [(row["start"], row["end"], row["kind"]) for row in rows]
    assert found == [(1, 199, "gene"), (300, 600, "gene"), (951, 999, "unscored")]


def test_calls_are_scored_by_stop_and_by_both_ends(intervals):
    genes = [(0, 300, 1), (400, 700, -1), (800, 1100, -1), (1200, 1500, 1)]
    others = [(2000, 2600, 1, "unscored"), (1200, 1500, 1, "unscored")]
    verified = [(0, 300, 1, "verified"), (400, 700, -1, "verified"), (800, 1100, -1, "verified")]
    truth = intervals([*((*gene, "gene") for gene in genes), *others, *verified], "kind")
    right, other_start, other_stop = (0, 300, 1), (400, 670, -1), (830, 1100, -1)
    left_out = [(1600, 1687, 1), (2400, 2700, -1)]
    half_outside = (2450, 2750, 1)
    calls = intervals([right, other_start, other_stop, genes[3], half_outside, *left_out])
    (row,) = scores.score_genomes(scores.judge(calls, truth), truth)
    assert (row["annotated"], row["called"], row["wrong_starts"]) == (4, 5, 2)
    assert (row["precision"], row["recall"]) == (60, 75)
    assert (row["f1_stop"], row["f1_both"]) == pytest.approx((600 / 9, 400 / 9))


def test_a_start_is_calibrated_among_the_genes_that_are_right(intervals):
    truth = intervals([(0, 300, 1, "gene"), (400, 700, 1, "gene")], "kind")
    calls = [(0, 300, 1, 1.0, 0.7), (430, 700, 1, 0.9, 0.78), (800, 950, 1, 0.55, 0.7)]
    judged = scores.judge(intervals(calls, "probability", "start_probability"), truth)
    rows = scores.calibrate(judged, Bootstrap(5))
    assert [(r["kind"], r["from"], r["calls"], r["probability"], r["share"]) for r in rows] == [
        ("gene", 0.5, 1, 0.55, 0),
        ("gene", 0.9, 2, 0.95, 1),
        ("start", 0.7, 2, 0.74, 0.5),
    ]


def test_leads_are_paired_and_the_headline_shows_where_pyrodigal_leads():
    rows = [
        {"trial": trial, "genome": genome, "method": method, "wrong_starts": None}
        | dict.fromkeys(["f1_stop", "precision", "recall"], level + (method == "hmmseg"))
        | {"f1_both": level + (method == ("pyrodigal" if trial == "phages" else "hmmseg"))}
        | ({"wrong_starts": 3 + 2 * (method != "hmmseg")} if trial == "genomes" else {})
        for trial in ("genomes", "contigs_1000", "phages")
        for genome, level in [("a", 60), ("b", 90)]
        for method in tables.METHODS
    ]
    summary = pd.DataFrame(scores.summarise(pd.DataFrame(rows), Bootstrap(50)))
    assert tables.markdown(tables.headline(summary, 1234)).splitlines()[2:] == [
        "| Test genomes, F1 by stop | 75.0 | 75.0 | 76.0 | 75.0 | 1.0 [1.0, 1.0] |",
        "| Test genomes, F1 by both ends | 75.0 | 75.0 | 76.0 | 75.0 | 1.0 [1.0, 1.0] |",
        "| Wrong or missed of 1,234 verified starts | 10 | 10 | 6 | 10 | 4 [4, 4] |",
        "| Contigs of 1 kb, F1 by stop | 75.0 | 75.0 | 76.0 | 75.0 | 1.0 [1.0, 1.0] |",
        "| Phages, F1 by stop | 75.0 | 75.0 | 76.0 | 75.0 | 1.0 [1.0, 1.0] |",
        "| Phages, F1 by both ends | 75.0 | 75.0 | 75.0 | 76.0 | −1.0 [−1.0, −1.0] |",
    ]


def test_long_frames_are_those_of_a_codon_by_codon_walk():
    sequence = made_up_genome(5, 20, 0.65)[0][500:-500]
    size, frames = len(sequence), []
    for strand, text in (1, sequence), (-1, reverse_complement(sequence)):
        for frame in range(3):
            start = frame
            for at in range(frame, size - 2, 3):
                codon = text[at : at + 3]
                if start is None and codon in ("ATG", "GTG", "TTG"):
                    start = at
                if start is not None and (codon in STOPS or at + 6 > size):
                    ends = (start, at + 3) if strand > 0 else (size - at - 3, size - start)
                    frames.append((*ends, strand))
                    start = None
    taken, kept = set(), []
    for start, end, strand in sorted(frames, key=lambda frame: frame[0] - frame[1]):
        if end - start >= 300 and len(taken & set(range(start, end))) <= 60:
            taken |= set(range(start, end))
            kept.append((start, end, strand))
    assert len(kept) > 10
    assert long_frames(sequence.encode(), STOPS) == sorted(kept)


def test_no_genus_of_the_test_genomes_is_trained_on():
    genera = {"train": set(), "test": set(), "phage": set()}
    for name, genome in read_catalogue(ROOT / "config/genomes.tsv").items():
        genera[genome["role"]].add(name.split("_")[0])
    assert genera["train"].isdisjoint(genera["test"])


@pytest.mark.parametrize(
    ("pattern", "new", "words"),
    [
        (r"\ttrain\t", "\ttraining\t", "line 2: role must be"),
        (r"\tsequences\t", "\tannotation\t", "no file holds the sequences of Acineto"),
        (r"\tAerococcus_urinae.gb", "\tAcinetobacter_radioresistens.gb", "line 3: an earlier row"),
        (r"\t11\tannotation", "\t4\tannotation", "another role or code"),
        (r"\tAcinetobacter_radioresistens.gb", "\t../a.gb", "file must be a plain"),
    ],
)
def test_a_bad_row_of_the_catalogue_is_named(tmp_path, pattern, new, words):
    text = (ROOT / "config/genomes.tsv").read_text()
    (tmp_path / "genomes.tsv").write_text(re.sub(pattern, new, text, count=1))
    with pytest.raises(InputError, match=words):
        read_catalogue(tmp_path / "genomes.tsv")
