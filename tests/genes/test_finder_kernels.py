"""Each kernel of the gene finder against a naive twin that works on strings."""

import re
from collections import Counter
from itertools import pairwise

import numpy as np
import pytest
from Bio.Data import CodonTable
from Bio.Seq import Seq, reverse_complement

from hmmseg.genes.codes import CODES, CODONS
from hmmseg.genes.finder import adaptation, features
from hmmseg.genes.finder.candidates import scan
from hmmseg.genes.finder.layout import lay_out
from hmmseg.genes.finder.network import Network
from hmmseg.genes.kernels import coding, frames, motifs, proteins, starts
from hmmseg.genes.prior import load_prior

STOPS = "TAA", "TAG", "TGA"
NUMBER = {codon: number for number, codon in enumerate(CODONS)}


def random_dna(seed, length):
    rng = np.random.default_rng(seed)
    return "".join(rng.choice(list("ACGTN"), length, p=[0.2, 0.3, 0.3, 0.197, 0.003]))


def candidates_of(records, code=11, tables=None, meta=False):
    layout = lay_out([r.encode() for r in records], np.zeros(len(records), bool), meta)
    if tables is None:
        tables = np.zeros((len(frames.GC_LEVELS), 65, 65), np.float32)
    return scan(layout, np.arange(len(layout.pieces)), code, tables, 90)


def codons_of(text):
    return re.findall("...", text)


@pytest.fixture(scope="module")
def case():
    """Candidates, each as the text of its strand with its begin and stop, and chances for them."""
    record = f"A{random_dna(5, 1500)}C"
    found = candidates_of([record])
    _, start, end, strand = found.layout.locate(found.graph.links)
    strands = {1: record, -1: reverse_complement(record)}
    texts = []
    for row, low, high, side in zip(found.rows, start, end, strand, strict=True):
        begin = 100 + (low if side > 0 else len(record) - high)
        texts.append(
            (f"{'N' * 100}{strands[side]}{'N' * 100}", begin, begin + row["stop"] - row["begin"])
        )
    chances = np.random.default_rng(0).uniform(0.5, 1, len(found))
    return found, texts, 0.9 * chances / found.frame_sums(chances)[found.frame]


@pytest.mark.parametrize("number", CODES)
def test_the_codes_are_those_of_biopython(number):
    assert CODES[number].amino_acids == Seq("".join(CODONS)).translate(number)
    assert set(CODES[number].starts) == set(CodonTable.unambiguous_dna_by_id[number].start_codons)


def naive_candidates(piece, stops):
    for frame in range(3):
        opening = frame
        places = range(frame, len(piece) - 2, 3)
        ends = [(place + 3, False) for place in places if piece[place : place + 3] in stops]
        for end, no_stop in [*ends, (frame + 3 * len(places), True)]:
            begins = [
                place
                for place in range(opening, end - (60 if no_stop else 90) + 1, 3)
                if piece[place : place + 3] in ("ATG", "GTG", "TTG")
            ]
            yield from ((begin, end, False, no_stop) for begin in begins)
            if opening == frame and frame not in begins and end - frame >= 60:
                yield frame, end, True, no_stop
            opening = end


@pytest.mark.parametrize("code", [11, 4, 15, 2])
def test_the_scan_finds_every_start_of_every_open_frame(code):
    records = [random_dna(code * 100 + n, n) for n in (0, 2, 59, 60, 61, 95, 400, 3000)]
    records += [
        f"NN{random_dna(1, 500)}{'N' * 10}{random_dna(2, 300)}A{'N' * 9}C{random_dna(3, 99)}"
    ]
    expected = set()
    for number, record in enumerate(records):
        for piece in re.finditer("[ACGT]+(N{1,9}[ACGT]+)*", record):
            for begin, end, *partial in naive_candidates(piece[0], CODES[code].stops):
                expected.add((number, piece.start() + begin, piece.start() + end, 1, *partial))
            for begin, end, *partial in naive_candidates(
                reverse_complement(piece[0]), CODES[code].stops
            ):
                expected.add((number, piece.end() - end, piece.end() - begin, -1, *partial))
    found = candidates_of(records, code)
    columns = *found.layout.locate(found.graph.links), found.rows["no_start"], found.rows["no_stop"]
    assert sorted(zip(*(column.tolist() for column in columns), strict=True)) == sorted(expected)


def test_the_scan_makes_room_for_a_frame_full_of_starts():
    found = candidates_of(["TAA" + "ATG" * 9000 + "TAA"])
    assert np.bincount(found.frame).max() == 9000 - 28


def test_the_scan_sums_its_table(case):
    found, texts, _ = case
    table = np.random.default_rng(0).normal(0, 0.1, (65, 65)).astype(np.float32)
    table[64] = table[:, 64] = 0
    tables = np.array([table] * len(frames.GC_LEVELS))
    rows = scan(found.layout, np.arange(1), 11, tables, 90).rows
    for row, (text, begin, stop) in zip(rows, texts, strict=True):
        codons = codons_of(text[begin:stop])
        total = sum(table[NUMBER.get(a, 64), NUMBER.get(b, 64)] for a, b in pairwise(codons))
        known = "".join(codon for codon in codons if "N" not in codon)
        assert row["coding"] == pytest.approx(total, abs=1e-4)
        assert (row["known"], row["strong"]) == (len(known) // 3, len(re.findall("[GC]", known)))


def sense_pairs(text):
    numbers = [64 if codon in STOPS else NUMBER.get(codon, 64) for codon in codons_of(text)]
    return list(pairwise(numbers))


def test_coding_ratios_leave_the_own_frame_out(case):
    found, texts, chances = case
    prior = load_prior()
    adapted = adaptation.Adaptation(found, chances, prior.profiles, prior.shared)
    blend = (adapted.weights[0] @ prior.profiles.codon_tables).reshape(2, 66, 65)
    use_strength, pair_strength, background_strength = adaptation.CODING_STRENGTHS

    def posterior(counts, table, strength, row_strength):
        totals = counts.sum(axis=0)
        use = (totals + strength * table[65]) / (totals[:64].sum() + strength)
        return use, (counts + row_strength * use * table[:65]) / (totals + row_strength)[:, None]

    everywhere, own = np.zeros((65, 65)), np.zeros((found.frame[-1] + 1, 65, 65))
    for text in {text[100:-100] for text, _, _ in texts}:
        for frame in range(3):
            np.add.at(everywhere, tuple(np.transpose(sense_pairs(text[frame:]))), 1)
    for frame, chance, (text, begin, stop) in zip(found.frame, chances, texts, strict=True):
        np.add.at(own[frame], tuple(np.transpose(sense_pairs(text[begin:stop]))), chance)
    background = posterior(everywhere, blend[1], background_strength, 6 * pair_strength)

    ratios = adaptation.coding_ratios(found, chances, prior.profiles, adapted.weights)
    for frame, got, (text, begin, stop) in zip(found.frame, ratios.T, texts, strict=True):
        genes = posterior(own.sum(axis=0) - own[frame], blend[0], use_strength, pair_strength)
        blended = blend[0, :65] * blend[0, 65] / (blend[1, :65] * blend[1, 65])
        use, pairs = np.tile(genes[0] / background[0], (65, 1)), genes[1] / background[1]
        reach = 3 * (coding.WINDOW + 1)
        sums = [(blended, begin, stop), (use, begin, stop), (pairs, begin, stop)]
        sums += [(pairs, begin, begin + reach), (pairs, begin - reach, begin)]
        sums += [(blend[0, :65] * blend[0, 65], begin, stop)]
        expected = [
            sum(np.log(table[pair]) for pair in sense_pairs(text[low:high]) if 64 not in pair)
            for table, low, high in sums
        ]
        np.testing.assert_allclose(got, expected, atol=2e-3)


def test_protein_features(case):
    found, texts, _ = case
    shared = load_prior().shared
    got = features.protein_features(found, shared.acid_pairs, shared.termini)

    def acids(text):
        return [(proteins.ACIDS + "*").index(a) for a in translate(text)]

    def translate(text):
        return "".join(
            CODES[11].amino_acids[NUMBER[c]] if c in NUMBER else "*" for c in codons_of(text)
        )

    for index, (text, begin, stop) in enumerate(texts):
        row, protein = found.rows[index], acids(text[begin + 3 : stop])
        pairs = sum(
            table[a, b]
            for table, lag in zip(shared.acid_pairs, proteins.LAGS, strict=True)
            for a, b in zip(protein, protein[lag:], strict=False)
        )
        head = acids(text[begin + 3 :][: 3 * proteins.TERMINUS])
        tail = acids(text[stop - 3 * proteins.TERMINUS : stop])[::-1]
        head, tail = shared.termini[[[0], [1]], range(proteins.TERMINUS), [head, tail]].sum(axis=1)
        acidic = len(re.findall("[DE]", translate(text[begin + 3 : stop]))) / (row["known"] + 1)
        names = "acid_pairs", "n_terminus", "c_terminus", "trait_1"
        expected = np.arcsinh(pairs / 2), head * ~row["no_start"], tail * ~row["no_stop"], acidic
        np.testing.assert_allclose([got[name][index] for name in names], expected, atol=1e-4)


def test_slots_hold_the_bases_around_a_start_and_its_binding_site():
    leader = "ACGT" * 7 + "TAACCC" + "AAGGAGG" + "CACACAC"
    gene = "TTG" + "GCA" * 40 + "TAA"
    found = candidates_of([leader + gene])
    (index,) = np.flatnonzero(
        ~found.rows["no_start"] & (found.rows["stop"] - found.rows["begin"] == 123)
    )
    slots, sites = adaptation.read_slots(found)
    pairs = [*pairwise(leader[-40:]), *pairwise(gene[3:19])]
    expected = [4 * "ACGT".index(a) + "ACGT".index(b) for a, b in pairs] + ["ACGT".index("T")]
    assert slots[index, : len(expected)].tolist() == expected
    assert sites[:, index].tolist() == [3 * 2 + 4 * 3, 9]
    assert (slots[found.rows["no_start"]] == starts.NO_VALUE).all()


def test_start_ratios_leave_the_own_counts_out(case):
    found, _, chances = case
    tables = load_prior().profiles.start_tables[:1]
    slots, shares = adaptation.read_slots(found)[0], adaptation.start_shares(found, chances)
    got, _ = adaptation.adapt_slots(found, slots, shares, tables, np.ones((1, 1), tables.dtype))
    prior = (tables[0] * adaptation.START_STRENGTHS).reshape(2, starts.SLOTS, starts.VALUES)
    added = shares[:, :, None, None] * np.eye(starts.VALUES)[slots]
    for index, values in enumerate(slots):
        rows = (prior + np.delete(added, index, 1).sum(axis=1)).reshape(2, -1, 4)
        true, other = (rows / rows.sum(axis=2, keepdims=True)).reshape(prior.shape)
        logs = np.log(true / other)[range(starts.SLOTS), values] * (values != starts.NO_VALUE)
        expected = np.add.reduceat(logs, starts.GROUP_BOUNDS[:-1])
        np.testing.assert_allclose(got[:, index], expected, atol=1e-4)


def test_a_step_of_em_for_the_motifs(case):
    found, texts, _ = case
    tables, chances = load_prior().profiles.motif_tables[-1:], np.ones(len(found))
    table = np.zeros((1, motifs.TABLE))
    got = adaptation.adapt_motifs(found, chances, tables, np.ones((1, 1), tables.dtype), table, 1)
    seen = Counter(text[begin - step :][:3] for text, begin, _ in texts for step in range(3, 42, 2))
    background = {codon: seen[codon] + 4 for codon in CODONS}
    background = {codon: count / sum(background.values()) for codon, count in background.items()}

    def normalised(flat):
        bases, places = flat[: motifs.BASES].reshape(motifs.MOTIFS, -1, 4), flat[motifs.BASES :]
        return bases / bases.sum(axis=2, keepdims=True), places / places.sum()

    def windows(text, begin):
        for motif, (_, farthest) in enumerate(motifs.SEEDS):
            for place in range(motifs.PLACES):
                yield motif, text[begin - farthest + place :][: motifs.LENGTH + 2]

    def terms(text, begin, bases, places):
        odds = np.ones(len(places))
        for cell, (motif, window) in enumerate(windows(text, begin)):
            for third, triplet in enumerate(codons_of(window)):
                if triplet in background:
                    rows = zip(bases[motif, 3 * third :], triplet, strict=False)
                    odds[cell] *= (
                        np.prod([row["ACGT".index(b)] for row, b in rows]) / background[triplet]
                    )
        return odds * places

    counts, before = motifs.STRENGTH * tables[0].astype(float), normalised(tables[0])
    for text, begin, _ in texts:
        shares = terms(text, begin, *before)
        shares /= shares.sum()
        counts[motifs.BASES :] += shares
        for share, (motif, window) in zip(shares, windows(text, begin), strict=False):
            for position, base in enumerate(window[:-2]):
                if "N" not in window[position : position + 3] and share > motifs.LEAST_SHARE:
                    counts[(motif * motifs.LENGTH + position) * 4 + "ACGT".index(base)] += share
    expected = [np.log(terms(text, begin, *normalised(counts)).sum()) for text, begin, _ in texts]
    np.testing.assert_allclose(got[0], expected, atol=1e-4)


def test_the_network_is_a_clipped_matrix_product():
    rng = np.random.default_rng(0)
    values, layers = (rng.normal(size=shape).astype(np.float32) for shape in ((5, 40), (7, 64)))
    limits = np.array([[-1] * 5, [1.5] * 5], np.float32)
    expected = np.maximum(values.T.clip(-1, 1.5) @ layers[:5] + layers[5], 0) @ layers[6]
    got = Network(limits, layers, np.zeros(1)).scores(values)
    np.testing.assert_allclose(got, expected, atol=1e-4)
