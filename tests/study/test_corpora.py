"""Fetching, cleaning, simulating, splitting and sharding."""

import hashlib
import http.server
import threading

import numpy as np
import pytest

import naive
from hmmseg import InputError
from hmmseg.records.record import Chain
from hmmseg.study.corpora import download, pdb
from hmmseg.study.corpora.download import fetch
from hmmseg.study.corpora.simulation import Lengths, simulate
from hmmseg.study.corpora.sources import SOURCES
from hmmseg.study.corpora.splits import split_corpus
from hmmseg.study.shards import join_shards, shard_members

CONTENT = b"the pinned bytes" * 100
SHA256 = hashlib.sha256(CONTENT).hexdigest()


class Handler(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests += 1
        fault = self.server.faults.pop(0) if self.server.faults else None
        if fault == "dropped":
            return
        if fault == "busy":
            self.send_error(503)
            return
        body = {"/good/f.zip": CONTENT, "/cut/f.zip": CONTENT[:99], "/other/f.zip": CONTENT.upper()}
        self.send_response(200 if self.path in body else 404)
        self.send_header("Content-Length", str(len(CONTENT)))
        self.end_headers()
        self.wfile.write(body.get(self.path, b"")[: 9 if fault == "cut" else None])

    def log_message(self, *arguments):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(download, "FIRST_WAIT_SECONDS", 0.001)
    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as running:
        threading.Thread(target=running.serve_forever, args=[0.01], daemon=True).start()
        running.faults, running.requests = [], 0
        running.url = f"http://127.0.0.1:{running.server_port}"
        yield running
        running.shutdown()


def test_a_source_comes_from_its_address_or_a_mirror(server, tmp_path):
    target, absent = tmp_path / "f.zip", f"{server.url}/absent"
    (tmp_path / "mirror").mkdir()
    (tmp_path / "mirror/f.zip").write_bytes(CONTENT)
    for url, mirror in [
        (f"{server.url}/good/f.zip", None),
        (absent, f"{server.url}/good/"),
        (absent, str(tmp_path / "mirror")),
    ]:
        fetch(url, SHA256, target, mirror)
        assert target.read_bytes() == CONTENT
        target.unlink()


@pytest.mark.parametrize(
    ("folder", "words"), [("cut", "checksum"), ("other", "checksum"), ("absent", "put it at")]
)
def test_a_bad_download_leaves_no_file(server, tmp_path, folder, words):
    with pytest.raises(InputError, match=words):
        fetch(f"{server.url}/{folder}/f.zip", SHA256, tmp_path / "f.zip")
    assert not list(tmp_path.iterdir())


def test_a_passing_fault_is_tried_again_and_a_lasting_one_is_not(server, tmp_path):
    target = tmp_path / "f.zip"
    server.faults = ["dropped", "busy", "cut"]
    fetch(f"{server.url}/good/f.zip", SHA256, target)
    assert (target.read_bytes(), server.requests) == (CONTENT, 4)
    for path, faults, requests in ("absent", [], 1), ("good", ["busy"] * 9, download.ATTEMPTS):
        server.faults, server.requests = faults, 0
        with pytest.raises(InputError, match="put it at"):
            fetch(f"{server.url}/{path}/f.zip", SHA256, target)
        assert server.requests == requests


def test_a_packed_source_keeps_its_bytes(tmp_path):
    (tmp_path / "mirror").mkdir()
    (tmp_path / "mirror/f.gz").write_bytes(CONTENT)
    fetch("unused", SHA256, tmp_path / "f.gz", str(tmp_path / "mirror"))
    assert (tmp_path / "f.gz").read_bytes() == CONTENT


def test_without_a_connection_it_says_which_file_to_put_where(server, tmp_path):
    server.shutdown()
    server.server_close()
    with pytest.raises(InputError, match=rf"Download {server.url}/f.zip .* put it at .*f\.zip"):
        fetch(f"{server.url}/f.zip", SHA256, tmp_path / "f.zip")


def test_cleaning_gives_each_removal_its_reason(proteins):
    first, second = [chain.sequence for chain in proteins if len(chain.sequence) > 200][:2]
    first, second = first[:59], second[:36]
    sequences = {
        "kept": first,
        "short": second[:29],
        "odd": second + "X",
        "same": first,
        "near": first[:24] + second[:35],  # 15 of its 50 words are the first chain's
        "far": first[:23] + second,  # 14 of 50
    }
    removals = []
    kept = list(pdb.clean((Chain(k, s, "C" * len(s)) for k, s in sequences.items()), removals))
    assert [chain.id for chain in kept] == ["kept", "far"]
    assert [removal.step for removal in removals] == list(pdb.STEPS[1:])
    assert pdb.summary(kept, removals)[0] == {
        "step": "read",
        "chains": 6,
        "residues": sum(map(len, sequences.values())),
    }


def test_the_real_sources(shared):
    for name, source in SOURCES.items():
        assert hashlib.sha256((shared / "data" / name).read_bytes()).hexdigest() == source.sha256
    removals = []
    flip = list(pdb.read_flip(shared / "data/splits.zip", removals))
    assert len(flip) == 11_156
    assert all(len(chain.sequence) == len(chain.labels) for chain in flip)
    assert 0.02 < sum(r.residues for r in removals) / sum(len(c.sequence) for c in flip) < 0.066


def test_simulated_chains_follow_their_own_matrices(centre, rng):
    corpus = simulate(centre, 30, 20, Lengths(60_000, 0, 30), 3, rng)
    for chain, transitions, emissions in zip(*corpus, strict=True):
        path, x = (
            naive.indices(chain.labels, centre.states),
            naive.indices(chain.sequence, centre.alphabet),
        )
        for counts, matrix in zip(
            naive.count(path, x, 6, 20), (transitions, emissions), strict=True
        ):
            expected = counts.sum(axis=1, keepdims=True) * matrix
            assert (abs(counts - expected) <= 5 * np.sqrt(expected) + (expected > 0)).all()


def test_simulated_lengths_and_variation(centre, rng):
    corpus = simulate(centre, np.inf, 200, Lengths(141, 0.66, 30), 4000, rng)
    lengths = np.array([len(chain.sequence) for chain in corpus.chains])
    assert lengths.min() == 30
    assert np.median(lengths) == pytest.approx(141, rel=0.04)
    assert np.log(lengths).std() == pytest.approx(0.66, rel=0.05)
    assert (corpus.transitions == centre.transitions).all()
    variance = centre.emissions * (1 - centre.emissions) / 201
    np.testing.assert_allclose(corpus.emissions.var(axis=0), variance, rtol=0.2)


def test_splits_are_seeded_disjoint_and_of_the_right_lengths(proteins):
    train, test = split_corpus(proteins, 30, 20, "0", 100, 140)
    assert len({*train, *test}) == len(train) + len(test) == 50
    assert all(100 <= len(chain.sequence) <= 140 for chain in train + test)
    assert (train, test) == split_corpus(proteins[::-1], 30, 20, "0", 100, 140)
    assert train != split_corpus(proteins, 30, 20, "1", 100, 140)[0]
    train, test = split_corpus(proteins, 30, 20, "0", longest=True)
    lengths = sorted(len(chain.sequence) for chain in proteins)
    assert sorted(len(chain.sequence) for chain in train + test) == lengths[-50:]
    with pytest.raises(InputError, match=r"needs 700 chains .* only 600"):
        split_corpus(proteins, 400, 300, "0")


def test_shards_cover_all_sequences_with_about_equal_work(proteins):
    lengths = [len(chain.sequence) for chain in proteins]
    shards = [shard_members(lengths, shard, 7) for shard in range(1, 8)]
    assert sorted(index for shard in shards for index in shard) == list(range(600))
    work = [sum(lengths[index] for index in shard) for shard in shards]
    assert max(work) < 1.01 * min(work)


@pytest.mark.parametrize(
    ("second", "words"),
    [
        ("", "'b', method sem: it is missing"),
        ("b\tsem\t11\nb\tsem\t11\n", "repeated"),
        ("b\tsem\t1\n", "truncated"),
        ("b\tsem\t11", "truncated"),
        ("b\tse", "truncated"),
        ("b\tsem\t11\nc\tsem\t1\n", "does not belong"),
    ],
)
def test_joining_refuses_damaged_shards(tmp_path, second, words):
    for name, rows in ("1", "a\tsem\t111\n"), ("2", second):
        (tmp_path / name).write_text("id\tmethod\tpath\n" + rows)
    with pytest.raises(InputError, match=words):
        join_shards(sorted(tmp_path.iterdir()), {"a": 3, "b": 2}, ["sem"])
