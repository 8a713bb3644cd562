"""Whatever happened to a results folder before, a run gives a fresh one's bytes or refuses."""

import random
import shutil
from collections import Counter

import pytest

import hmmseg
from checkouts import Checkout, differing

RESULTS = "results/mine"
CHOICES = {
    "seed": [3, 4],
    "min_helix": [1, 5],
    "starts": [2, 9],
    "shard_size": ["auto", 2],
    "sequences": ["test.fa", f"{RESULTS}/arbitrary/test.tsv"],
}
TARGETS = f"{RESULTS}/arbitrary/goodness.tsv", f"{RESULTS}/config.yaml"


class User:
    """Each method is one kind of turn."""

    def __init__(self, checkout, proteins, seed):
        self.checkout, self.proteins, self.random = checkout, proteins, random.Random(seed)
        self.folder, self.results = checkout.folder, checkout.folder / RESULTS
        self.settings = {name: values[0] for name, values in CHOICES.items()}
        self.copies, self.references, self.endings = [], {}, Counter()
        (self.folder / "test.fa").write_text(">a\nMKVLAAGIV\n")
        self.half = 1
        self.edit_the_corpus()

    def change_a_setting(self):
        name = self.random.choice(list(CHOICES))
        (self.settings[name],) = set(CHOICES[name]) - {self.settings[name]}

    def edit_the_corpus(self):
        self.half = 1 - self.half
        hmmseg.write(self.folder / "mine.tsv", self.proteins[self.half :: 2])

    def restore_a_copy(self):
        shutil.rmtree(self.results)
        shutil.copytree(self.random.choice(self.copies), self.results, copy_function=self.copier())

    def restore_some_files(self):
        copy = self.random.choice(self.copies)
        for file in sorted(path for path in copy.rglob("*") if path.is_file()):
            target = self.results / file.relative_to(copy)
            if self.random.random() < 0.3 and target.parent.exists():
                self.copier()(file, target)

    def remove_some_files(self):
        for file in sorted(path for path in self.results.rglob("*") if path.is_file()):
            if self.random.random() < 0.1 and file.name != "test.tsv":
                file.unlink()

    def remove_snakemakes_records(self):
        shutil.rmtree(self.folder / ".snakemake", ignore_errors=True)

    def copier(self):
        return self.random.choice([shutil.copy, shutil.copy2])  # with new dates, or the old ones

    def run(self):
        named = [self.folder / "mine.tsv", self.folder / self.settings["sequences"]]
        before, results = [path.read_bytes() for path in named], self.checkout.files(self.results)
        done = self.checkout.attempt(*TARGETS, corpus="mine.tsv", **self.settings)
        assert [path.read_bytes() for path in named] == before
        if done.returncode:
            assert "sequences: this run would replace" in done.stdout
            assert self.checkout.files(self.results) == results
            self.settings["sequences"] = "test.fa"
            self.endings["refused"] += 1
            return
        # A file that is missing and that no target needs is not made again.
        ours, fresh = self.checkout.files(self.results), self.fresh()
        assert not set(differing(ours, fresh)) & ours.keys() - {"provenance.tsv"}
        assert all((self.folder / target).exists() for target in TARGETS)
        self.endings["kept" if "Nothing to be done" in done.stdout else "made"] += 1
        self.copies.append(shutil.copytree(self.results, self.folder / f"copy{len(self.copies)}"))

    def fresh(self):
        settings = {name: self.settings[name] for name in ("seed", "min_helix", "starts")}
        key = (self.half, *settings.values())
        if key not in self.references:
            other = Checkout.fresh(self.folder.with_name(f"reference{len(self.references)}"))
            shutil.copy(self.folder / "mine.tsv", other.folder)
            other.run(*TARGETS, corpus="mine.tsv", **settings)
            self.references[key] = other.files(other.folder / RESULTS)
        return self.references[key]


@pytest.mark.slow
def test_random_turns(fresh, proteins):
    user = User(fresh, proteins, seed=0)
    turns = [
        *[user.change_a_setting] * 3,
        *[user.restore_a_copy] * 2,
        *[user.remove_snakemakes_records] * 2,
        user.restore_some_files,
        user.remove_some_files,
        user.edit_the_corpus,
    ]
    user.run()
    for _ in range(16):
        for turn in user.random.choices(turns, k=user.random.randint(1, 3)):
            print(turn.__name__, user.settings)
            turn()
        user.run()
    assert user.endings.keys() == {"made", "kept", "refused"}
