"""The ``pdb`` corpus: FLIP's chains and bamboo's domains, cleaned and thinned."""

import warnings
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from hmmseg.formats.fasta import blocks
from hmmseg.model.symbols import AMINO_ACIDS
from hmmseg.records.record import Chain

MIN_LENGTH = 30
WORD_LENGTH = 10
NEAR_DUPLICATE_SHARE = 0.3


class Removal(NamedTuple):
    """What one step took from one chain."""

    id: str
    step: str
    residues: int


TRIMMED = "unresolved ends trimmed"
UNRESOLVED = "unresolved residues inside"
SHORT = f"shorter than {MIN_LENGTH}"
NONSTANDARD = "non-standard residues"
DUPLICATE = "duplicate"
NEAR_DUPLICATE = "near-duplicate"
STEPS = (TRIMMED, SHORT, NONSTANDARD, DUPLICATE, NEAR_DUPLICATE)


def read_flip(path: Path, removals: list[Removal], whole_only: bool = False) -> Iterator[Chain]:
    """The chains without their unresolved ends; ``whole_only`` drops those with a gap inside."""
    with zipfile.ZipFile(path) as archive:
        sequences, labels, masks = (
            {block.id: "".join(block.body) for block in blocks(text.decode().splitlines())}
            for text in (
                archive.read(f"splits/{n}.fasta") for n in ("sequences", "sampled", "mask")
            )
        )
    for name, sequence in sequences.items():
        resolved = slice(max(masks[name].find("1"), 0), masks[name].rfind("1") + 1)
        if lost := len(sequence) - len(sequence[resolved]):
            removals.append(Removal(name, TRIMMED, lost))
        if whole_only and "0" in masks[name][resolved]:
            removals.append(Removal(name, UNRESOLVED, len(sequence) - lost))
        else:
            yield Chain(name, sequence[resolved], labels[name][resolved])


def read_bamboo(path: Path) -> Iterator[Chain]:
    import rdata  # slow, and needed only here

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # the files declare no encoding; they are ASCII
        (frame,) = rdata.read_rda(path).values()
    for name, sequence, labels in zip(frame["name"], frame["primary"], frame["hetc"], strict=True):
        yield Chain(str(name), str(sequence), str(labels))


def clean(
    chains: Iterable[Chain], removals: list[Removal], share: float | None = NEAR_DUPLICATE_SHARE
) -> Iterator[Chain]:
    """Keep each chain unless it is short, not standard, or much like one kept before it.

    Much alike is ``share`` of its words or more; with None, only an exact copy is.
    """
    sequences: set[str] = set()
    seen_words: set[str] = set()
    for chain in chains:
        sequence = chain.sequence
        places = range(len(sequence) - WORD_LENGTH + 1 if share else 0)
        words = [sequence[at : at + WORD_LENGTH] for at in places]
        if len(sequence) < MIN_LENGTH:
            step = SHORT
        elif not set(sequence) <= set(AMINO_ACIDS):
            step = NONSTANDARD
        elif sequence in sequences:
            step = DUPLICATE
        elif share and sum(map(seen_words.__contains__, words)) / len(words) >= share:
            step = NEAR_DUPLICATE
        else:
            sequences.add(sequence)
            seen_words.update(words)
            yield chain
            continue
        removals.append(Removal(chain.id, step, len(sequence)))


def summary(kept: list[Chain], removals: list[Removal]) -> list[dict[str, object]]:
    """The chains and residues that were read, that each step touched, and that remain."""
    steps = dict.fromkeys([*STEPS, *(removal.step for removal in removals)])
    sizes = {step: [r.residues for r in removals if r.step == step] for step in steps}
    sizes["kept"] = [len(chain.sequence) for chain in kept]
    chains = sum(map(len, sizes.values())) - len(sizes[TRIMMED])
    return [
        {"step": "read", "chains": chains, "residues": sum(map(sum, sizes.values()))},
        *({"step": step, "chains": len(s), "residues": sum(s)} for step, s in sizes.items()),
    ]
