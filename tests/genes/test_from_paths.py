"""From paths to genes."""

import numpy as np
import pytest
from Bio.Seq import Seq

from genomes import made_up_genome, reverse_complement
from hmmseg.genes.from_paths import open_frames
from hmmseg.genes.from_paths.calls import call_genes, stretches_as_genes
from hmmseg.records.features import Feature, Part
from hmmseg.records.gene_states import STATES, paint_genes


def painted(sequence, genes):
    return paint_genes(len(sequence), [Feature("s", "CDS", (Part(*gene),)) for gene in genes])


def called(sequence, path, least=90):
    return [tuple(gene.parts[0]) for gene in call_genes({"s": sequence}, {"s": path}, least)]


@pytest.mark.parametrize("stops", [("TAA", "TAG", "TGA"), ("TAA", "TAG")])
def test_the_true_labels_give_the_true_genes_under_either_code(stops):
    sequence, genes = made_up_genome(1, 20, gc=0.35, stops=stops)
    path = painted(sequence, genes)
    assert [tuple(gene.parts[0]) for gene in stretches_as_genes("s", path)] == genes
    assert called(sequence, path) == called(sequence.lower().replace("t", "u"), path) == genes


def test_overlapping_genes_both_come_out_whole():
    sequence = "TAACCC" + "ATG" + "GCC" * 40 + "GCATGA" + "CC" + "GCC" * 40 + "TAACC"
    genes = [(6, 135, "+"), (131, 260, "+")]
    assert called(sequence, painted(sequence, genes)) == genes
    mirrored = [(len(sequence) - end, len(sequence) - start, "-") for start, end, _ in genes[::-1]]
    assert called(reverse_complement(sequence), painted(sequence, mirrored)) == mirrored


def test_a_long_open_frame_between_genes_is_added_and_a_short_gene_dropped():
    stops = "TAACTAACTAATTAGTTAGTTA"
    long, short = ("ATG" + "GAA" * codons + "TAA" for codons in (200, 20))
    sequence = stops * 20 + long + stops + short + stops
    first = len(sequence) - len(stops + short)
    path = painted(sequence, [(first, first + len(short), "+")])
    assert called(sequence, path) == [(440, 440 + len(long), "+")]
    assert called(sequence, path, least=60)[1] == (first, first + len(short), "+")


@pytest.mark.parametrize("cut", [100, 101, 102])
def test_genes_cut_by_an_edge_or_a_gap_are_partial_and_in_phase(cut):
    sequence, genes = made_up_genome(2, 12)
    path = painted(sequence, genes)
    for start, end, strand in genes:
        at = start + cut
        gapped = sequence[:at] + "N" * 60 + sequence[at + 60 :]
        found = call_genes({"s": gapped}, {"s": path})
        left, right = (g for g in found if g.lacks_start or g.lacks_stop)
        assert (left.parts[0], right.parts[0]) == ((start, at, strand), (at + 60, end, strand))
        assert (left.open_ends, right.open_ends) == ((False, True), (True, False))
        assert paint_genes(len(path), found) == path[:at] + "0" * 60 + path[at + 60 :]


@pytest.mark.parametrize("seed", range(5))
def test_any_path_gives_open_frames_only(seed):
    rng = np.random.default_rng(seed)
    sequence = "".join(rng.choice(list("ACGT"), 3000, p=[0.15, 0.35, 0.35, 0.15]))
    runs = [
        str(rng.choice(["123", "654", "0", *STATES])) * int(rng.integers(1, 4)) for _ in range(3000)
    ]
    found = call_genes({"s": sequence}, {"s": "".join(runs).replace("0", "0" * 9)[:3000]}, 6)
    assert len(found) > 10
    for gene in found:
        start, end, strand = gene.parts[0]
        text = sequence[start:end] if strand == "+" else reverse_complement(sequence[start:end])
        text = text[gene.phase :]
        protein = str(Seq(text[: len(text) // 3 * 3]).translate(table=4))  # TGA may be read
        assert "*" not in protein[:-1]
        assert gene.lacks_start or text[:3] in ("ATG", "GTG", "TTG")
        assert gene.lacks_stop or (len(text) % 3 == 0 and text[-3:] in ("TAA", "TAG", "TGA"))


@pytest.mark.parametrize("length", range(1, 8))
def test_a_tiny_record_is_no_fault(length):
    assert called("ATGTAAC"[:length], "ABCDEF0"[:length]) == []


def test_late_starts_are_mended_by_what_precedes_the_others(rng):
    sequence, genes, shown = "", [], []
    for number in range(100):
        before, inside = ("".join(rng.choice(list("AC"), size)) for size in (45, 30))
        sequence += "TAA" + before[:30] + "AGGAGG" + before[-6:]
        gene = "ATG" + inside + "ATG" + "GCC" * 40 + "TAA"
        genes.append((len(sequence), len(sequence) + len(gene), "+"))
        shown.append((len(sequence) + 33 * (number % 5 == 0), *genes[-1][1:]))
        sequence += gene
    assert called(sequence, painted(sequence, shown)) == genes


def test_records_get_the_genes_that_each_gets_alone(rng, monkeypatch):
    """With too few genes in all for their starts to be learned."""
    sequences, paths = {}, {}
    for seed, stops in enumerate([("TAA", "TAG", "TGA"), ("TAA", "TAG")]):
        sequence, genes = made_up_genome(seed, 14, stops=stops)
        path = painted(sequence, genes[::2] + genes[1::4])
        cuts = [0, 0, 2, 5, *sorted(rng.integers(5, len(path), 6)), len(path)]
        for number, part in enumerate(map(slice, cuts, cuts[1:])):
            name = f"{seed} {number}"
            sequences[name], paths[name] = sequence[part], path[part]
    alone = [gene for name in paths for gene in call_genes(sequences, {name: paths[name]})]
    assert 20 < len(alone) < 50
    assert call_genes(sequences, paths) == alone
    monkeypatch.setattr(open_frames, "_CHUNK", 7)
    assert call_genes(sequences, paths) == alone
