"""What ``call_genes`` promises, on made-up genomes with the prior in the package."""

import numpy as np
import pytest
from Bio.Seq import reverse_complement

from hmmseg.errors import InputError
from hmmseg.genes import calling
from hmmseg.genes.calling import call_genes
from lifelike import lifelike_genome


@pytest.fixture(scope="module")
def genome():
    return lifelike_genome(1, 40)


def call(*records, **options):
    return call_genes([record.encode() for record in records], **options)


def intervals(calls):
    return [
        (s, e, "+" if t > 0 else "-")
        for s, e, t in calls.genes[["start", "end", "strand"]].tolist()
    ]


def pieces(sequence, seed=0, count=12):
    cuts = np.sort(np.random.default_rng(seed).integers(len(sequence), size=count - 1))
    return [sequence[a:b] for a, b in zip([0, *cuts], [*cuts, None], strict=True)]


def random_dna(seed, length, gc):
    shares = np.array([1 - gc, gc, gc, 1 - gc]) / 2
    return "".join(np.random.default_rng(seed).choice(list("ACGT"), length, p=shares))


@pytest.mark.parametrize("adapt", [True, False])
def test_it_finds_the_genes(genome, adapt):
    calls = call(genome[0], adapt=adapt)
    assert intervals(calls) == genome[1]
    assert calls.codes.tolist() == [11]
    assert not calls.mixture


@pytest.mark.parametrize("code", [11, 4, 15])
@pytest.mark.parametrize("genes", [40, 250])
def test_it_detects_the_code_of_a_draft(code, genes):
    calls = call(*pieces(lifelike_genome(3, genes, code)[0]))
    assert set(calls.codes) == {code}


def test_a_draft_of_tiny_contigs_gives_as_many_genes_as_they_do_alone():
    sequence = lifelike_genome(5, 60)[0]
    records = [sequence[at : at + 200] for at in range(0, len(sequence), 200)]
    assert len(call(*records).genes) > 0.9 * len(call(*records, meta=True).genes) > 100


def test_it_detects_the_code_of_a_large_draft_of_tiny_contigs():
    sequence = lifelike_genome(3, 250, 4)[0]
    assert set(call(*(sequence[at : at + 300] for at in range(0, len(sequence), 300))).codes) == {4}


def test_each_record_of_a_metagenome_has_its_own_code():
    records = [lifelike_genome(4, 25, code)[0] for code in (4, 11, 15)]
    assert call(*records, meta=True).codes.tolist() == [4, 11, 15]


def test_a_given_code_is_used():
    sequence, genes = lifelike_genome(2, 20, code=6)
    assert len(set(genes) - set(intervals(call(sequence, code=6)))) <= 1


@pytest.mark.parametrize("meta", [False, True])
def test_order_strand_and_case_change_no_bit(genome, meta):
    records, rng = pieces(genome[0]), np.random.default_rng(0)
    order, flipped = rng.permutation(len(records)), rng.random(len(records)) < 0.5
    changed = [
        reverse_complement(records[n]).lower() if flipped[n] else records[n].replace("T", "U")
        for n in order
    ]
    genes = call(*changed, meta=meta).genes
    genes["record"] = order[genes["record"]]
    for gene in genes:
        if flipped[gene["record"]]:
            length = len(records[gene["record"]])
            gene["start"], gene["end"] = length - gene["end"], length - gene["start"]
            gene["partial_left"], gene["partial_right"] = (
                gene["partial_right"],
                gene["partial_left"],
            )
            gene["strand"] *= -1
    assert sorted(genes.tolist()) == call(*records, meta=meta).genes.tolist()


def test_in_a_metagenome_neither_neighbours_nor_threads_change_a_bit(genome, monkeypatch):
    records = [*pieces(genome[0]), "", genome[0], lifelike_genome(4, 10, 4)[0], "ACGT"]
    alone = [(n, *gene[1:]) for n, r in enumerate(records) for gene in call(r).genes.tolist()]
    assert call(*records, meta=True).genes.tolist() == alone
    monkeypatch.setattr(calling, "_BATCH", 9000)
    assert call(*records, meta=True, threads=2).genes.tolist() == alone


@pytest.mark.parametrize("gene", [3, 4, 5, 6])
def test_a_gene_crosses_the_origin_of_a_circle(genome, gene):
    sequence, genes = genome
    cut, length = genes[gene][0] + 200, len(sequence)
    moved = sorted(((s - cut) % length, (s - cut) % length + e - s, t) for s, e, t in genes)
    calls = call(sequence[cut:] + sequence[:cut], circular=[True])
    assert intervals(calls) == moved
    assert not (calls.genes["partial_left"] | calls.genes["partial_right"]).any()


def test_a_circle_without_a_stop_has_no_gene(genome):
    start, end, _ = genome[1][0]
    assert not len(call(genome[0][start + 3 : end - 3], circular=[True]).genes)


def test_genes_at_an_edge_are_partial_or_refused(genome):
    sequence, genes = genome
    record = sequence[genes[2][0] + 200 : genes[9][1] - 200]
    found = call(record).genes
    assert found["partial_left"].tolist() == [True] + [False] * 7
    assert found["partial_right"].tolist() == [False] * 7 + [True]
    assert not ((found["end"] - found["start"]) % 3).any()
    closed = call(record, closed=True).genes
    assert not (closed["partial_left"] | closed["partial_right"]).any()
    assert set(found["start"][1:-1]) <= set(closed["start"])


@pytest.mark.parametrize(("run", "crossed"), [(9, True), (10, False), (300, False)])
def test_no_gene_crosses_a_run_of_unknown_bases(genome, run, crossed):
    sequence, genes = genome
    place = genes[5][0] + 210
    found = call(sequence[:place] + "N" * run + sequence[place + run :]).genes
    assert ((found["start"] < place + run) & (found["end"] > place)).any() == crossed
    assert found["partial_right"].any() != crossed


@pytest.mark.parametrize("copies", [10, 40, 150])
def test_a_giant_gene_outweighs_the_frames_inside_it(genome, copies):
    other, genes = lifelike_genome(7, 2 * copies + 9)
    giant = "".join([other[s : e - 3] for s, e, strand in genes if strand == "+"][:copies])
    place = next(start for start, _, strand in genome[1][5:] if strand == "+")
    found = call(genome[0][:place] + giant + genome[0][place:]).genes
    (inside,) = found[(found["end"] > place) & (found["start"] < place + len(giant))]
    assert inside["start"] == place
    assert inside["end"] > place + len(giant)
    assert inside["probability"] > 0.99


def test_min_gene_drops_short_genes_and_moves_no_start(genome):
    long = [gene for gene in genome[1] if gene[1] - gene[0] >= 750]
    assert intervals(call(genome[0], min_gene=750)) == long
    assert set(intervals(call(genome[0], min_gene=6))) >= set(genome[1])


@pytest.mark.parametrize("gc", [0.25, 0.5, 0.7])
@pytest.mark.parametrize("length", [150, 1000, 500_000])
@pytest.mark.parametrize("meta", [False, True])
def test_random_dna_has_next_to_no_genes(gc, length, meta):
    sequence = random_dna(1, 500_000, gc)  # enough to judge a rate of 10 in 100 kb
    calls = call(*(sequence[at : at + length] for at in range(0, 500_000, length)), meta=meta)
    assert len(calls.genes) <= 50
    assert (calls.codes != 11).sum() <= meta * len(calls.genes)


@pytest.mark.parametrize("meta", [False, True])
@pytest.mark.parametrize("circular", [False, True])
@pytest.mark.parametrize(
    "records", [[], [""], ["A"], ["ATGTAA"], ["N" * 500], ["", "N", "TTAA" * 99], ["ACGTN" * 400]]
)
def test_input_without_genes(records, meta, circular):
    calls = call(*records, meta=meta, circular=[circular] * len(records))
    assert (len(calls.genes), calls.codes.tolist()) == (0, [11] * len(records))


def test_a_mixture_is_noticed(genome):
    records = pieces(genome[0])
    assert not call(*records).mixture
    assert not call(random_dna(0, 24_000, 0.44), random_dna(1, 24_000, 0.57)).mixture  # as a phage
    assert call(*records, *pieces(random_dna(0, 30_000, 0.7))).mixture


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"code": 27}, "NCBI's tables"),
        ({"code": 7}, "NCBI's tables"),
        ({"min_gene": 0}, "min_gene"),
        ({"threads": 0}, "threads"),
        ({"circular": [True, False]}, "each of the 1 records"),
    ],
)
def test_bad_settings_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        call("ACGT", **options)
