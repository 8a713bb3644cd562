"""Building, saving and loading the gene finder's prior."""

import io
import json
import pickle
import zipfile
from dataclasses import replace

import numpy as np
import pytest

from hmmseg.errors import InputError
from hmmseg.genes.calling import call_genes
from hmmseg.genes.learning import examples, weights
from hmmseg.genes.prior import SHIPPED, load_prior, save_prior
from hmmseg.genes.training import build_prior
from hmmseg.records.known_genes import INTERVAL, AnnotatedGenome
from lifelike import lifelike_genome


def annotated(seed, genes=40):
    sequence, found = lifelike_genome(seed, genes)
    rows = np.array([(0, s, e, 1 if t == "+" else -1) for s, e, t in found], INTERVAL)
    return AnnotatedGenome(f"made_up_{seed}", [sequence.encode()], 11, rows, rows[:0])


def share_found(prior, genome):
    genes = call_genes(genome.sequences, prior=prior).genes[list(INTERVAL.names)].tolist()
    return len(set(genes) & set(genome.genes.tolist())) / max(len(genes), len(genome.genes))


def test_the_shipped_prior_is_small_credited_and_saved_as_it_was(tmp_path):
    prior = load_prior()
    assert SHIPPED.stat().st_size < 1_000_000
    assert "NCBI" in prior.credit
    save_prior(prior, tmp_path / "copy.npz")
    copy = load_prior(tmp_path / "copy.npz")
    assert (copy.names, copy.credit) == (prior.names, prior.credit)
    np.testing.assert_equal(copy.arrays(), prior.arrays())


def test_a_prior_can_be_sent_to_another_process():
    genome = annotated(0)
    assert share_found(load_prior(), genome) == 1
    assert share_found(pickle.loads(pickle.dumps(load_prior())), genome) == 1


@pytest.mark.parametrize("count", [1, pytest.param(2, marks=pytest.mark.slow)])
def test_a_prior_from_few_genomes_finds_genes_and_is_reproducible(count, tmp_path, monkeypatch):
    monkeypatch.setattr(examples, "SHORT_CONTIGS", [(20, 600, 3000, "any")])
    monkeypatch.setattr(examples, "LONG_CONTIGS", [(1, 20_000, 30_000, "crowded")])
    monkeypatch.setattr(examples, "DRAFTS", [[(10, 600, 3000, "any")]])
    monkeypatch.setattr(weights, "_LEAST_STEPS", 40)
    genomes = [annotated(seed) for seed in range(count)]
    for name in "ab":
        save_prior(build_prior(genomes, "made up"), tmp_path / name)
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()
    assert share_found(load_prior(tmp_path / "a"), annotated(9)) > 0.8


def test_a_prior_is_extended(tmp_path):
    save_prior(build_prior([annotated(0)], "Ours.", base=load_prior()), tmp_path / "more.npz")
    prior = load_prior(tmp_path / "more.npz")
    assert prior.names == (*load_prior().names, "made_up_0")
    assert prior.credit == f"{load_prior().credit} Ours."
    assert share_found(prior, annotated(9)) == 1


def test_genomes_that_cannot_teach_are_refused():
    genome = annotated(0)
    with pytest.raises(InputError, match="at least one"):
        build_prior([])
    with pytest.raises(InputError, match="made_up_0: it has 3 genes"):
        build_prior([replace(genome, genes=genome.genes[:3])])
    with pytest.raises(InputError, match=r"made_up_0: .* outside its record"):
        build_prior([replace(genome, sequences=[genome.sequences[0][:5000]])])
    with pytest.raises(InputError, match=r"made_up_0: .* open reading frames"):
        build_prior([replace(genome, sequences=[b"A" + genome.sequences[0]])], base=load_prior())


def npy(array):
    np.save(buffer := io.BytesIO(), array)
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("member", "content", "message"),
    [
        ("header.json", b"[]", "not a gene prior"),
        ("header.json", json.dumps({"format": "hmmseg gene prior", "format_version": 9}), "is 9"),
        ("short.gaps.npy", None, "damaged"),
        ("short.gaps.npy", npy(np.zeros(3, np.float32)), "shape"),
        ("short.gaps.npy", npy(np.zeros(85)), "wrong type"),
        ("short.gaps.npy", npy(np.full(85, np.nan, np.float32)), "impossible"),
        ("short.gaps.npy", npy(np.array([print])), "damaged"),
        ("shared.gaps.npy", npy(np.zeros(84, np.float32)), "impossible"),
    ],
    ids=range(8),
)
def test_a_changed_member_is_refused(member, content, message, tmp_path):
    with zipfile.ZipFile(SHIPPED) as source, zipfile.ZipFile(tmp_path / "bad.npz", "w") as copy:
        for name in source.namelist():
            if (data := content if name == member else source.read(name)) is not None:
                copy.writestr(name, data)
    with pytest.raises(InputError, match=rf"bad\.npz: .*{message}"):
        load_prior(tmp_path / "bad.npz")


def test_a_damaged_file_is_refused(tmp_path):
    data, path = SHIPPED.read_bytes(), tmp_path / "bad.npz"
    with pytest.raises(InputError, match="cannot be read"):
        load_prior(path)
    flipped = [
        data[:at] + bytes([data[at] ^ 4]) + data[at + 1 :] for at in range(99, 700_000, 70_001)
    ]
    for damaged in b"", b">a\nACGT\n", data[:-30], data[: len(data) // 2], *flipped:
        path.write_bytes(damaged)
        with pytest.raises(InputError, match=r"bad\.npz"):
            load_prior(path)
