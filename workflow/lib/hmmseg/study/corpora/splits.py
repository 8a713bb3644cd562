"""Choosing training and test chains."""

import hashlib
from collections.abc import Sequence

from hmmseg.errors import InputError
from hmmseg.records.record import Chain


def split_corpus(
    chains: Sequence[Chain],
    train_size: int,
    test_size: int,
    seed: str,
    min_length: int = 1,
    max_length: int | None = None,
    longest: bool = False,
    shrink: bool = False,
) -> tuple[list[Chain], list[Chain]]:
    """Disjoint random training and test sets from the chains of suitable length.

    With ``longest``, from just as many of the longest chains as the two sets need. With
    ``shrink``, too few suitable chains make both sets smaller in proportion.
    """
    needed = train_size + test_size
    pool = [c for c in chains if min_length <= len(c.sequence) <= (max_length or len(c.sequence))]
    if shrink and 2 <= len(pool) < needed:
        train_size, needed = max(1, train_size * len(pool) // needed), len(pool)
    if len(pool) < needed:
        lengths = f"{min_length} to {max_length}" if max_length else f"{min_length} or more"
        raise InputError(
            f"the split needs {needed} chains (train_size {train_size} + test_size {test_size}), "
            f"but only {len(pool)} of the corpus's {len(chains)} have length {lengths}; "
            "lower the sizes, or change this split's settings under splits"
        )
    # Ranking by a hash is a shuffle that no library version or order of the corpus can change.
    pool.sort(key=lambda chain: hashlib.sha256(f"{seed} {chain.id}".encode()).digest())
    if longest:
        by_length = sorted(pool, key=lambda chain: -len(chain.sequence))
        chosen = {chain.id for chain in by_length[:needed]}
        pool = [chain for chain in pool if chain.id in chosen]
    return pool[:train_size], pool[train_size:needed]
