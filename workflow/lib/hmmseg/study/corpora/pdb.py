"""The ``pdb`` corpus: FLIP's chains and bamboo's domains, cleaned and thinned."""

import warnings
import zipfile
from collections.abc import Iterable, Iterator
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from hmmseg.arrays import Array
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
    """The domains of one of bamboo's R data files."""
    return iter(_bamboo_chains(path.read_bytes()))


@lru_cache(2)
def _bamboo_chains(content: bytes) -> list[Chain]:
    """Parsed once for all the variants that one process cleans."""
    import rdata  # slow, and needed only here

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # the files declare no encoding; they are ASCII
        (frame,) = rdata.conversion.convert(rdata.parser.parse_data(content)).values()
    rows = zip(frame["name"], frame["primary"], frame["hetc"], strict=True)
    return [Chain(*map(str, row)) for row in rows]


def clean(
    chains: Iterable[Chain], removals: list[Removal], share: float | None = NEAR_DUPLICATE_SHARE
) -> Iterator[Chain]:
    """Keep each chain unless it is short, not standard, or much like one kept before it.

    Much alike is ``share`` of its words or more; with None, only an exact copy is.
    """
    chains = list(chains)
    numbers = _word_numbers("".join(chain.sequence for chain in chains) if share else "")
    sequences: set[str] = set()
    seen, end = np.zeros(len(numbers), bool), 0
    for chain in chains:
        sequence = chain.sequence
        start, end = end, end + len(sequence)
        words = numbers[start : end - WORD_LENGTH + 1]
        if len(sequence) < MIN_LENGTH:
            step = SHORT
        elif not set(sequence) <= set(AMINO_ACIDS):
            step = NONSTANDARD
        elif sequence in sequences:
            step = DUPLICATE
        elif share and np.count_nonzero(seen[words]) / len(words) >= share:
            step = NEAR_DUPLICATE
        else:
            sequences.add(sequence)
            seen[words] = True
            yield chain
            continue
        removals.append(Removal(chain.id, step, len(sequence)))


def _word_numbers(text: str) -> Array:
    """A number for the word at each place. Two words of capitals share one only if equal."""
    letters = np.frombuffer(text.encode("ascii", "replace"), np.uint8) & 63
    words = np.zeros(max(len(letters) - WORD_LENGTH + 1, 0), np.uint64)
    for offset in range(WORD_LENGTH):
        words <<= 6
        words |= letters[offset : offset + len(words)]
    return np.asarray(pd.factorize(words)[0])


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
