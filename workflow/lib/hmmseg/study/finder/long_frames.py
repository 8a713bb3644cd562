"""The simplest baseline: long open reading frames, the longest first, that barely overlap."""

from collections.abc import Iterator, Sequence

import numpy as np

LEAST_LENGTH = 300  # bases: the textbook's 100 codons
MOST_OVERLAP = 60
_STARTS = [b"ATG", b"GTG", b"TTG"]
_COMPLEMENT = bytes.maketrans(b"ACGT", b"TGCA")


def long_frames(sequence: bytes, stops: Sequence[str]) -> list[tuple[int, int, int]]:
    """Start, end and strand of each. A frame begins at its first start codon, or at the edge."""
    size, mirrored = len(sequence), sequence.translate(_COMPLEMENT)[::-1]
    frames = [(start, end, 1) for start, end in _forward_frames(sequence, stops)]
    frames += [(size - end, size - start, -1) for start, end in _forward_frames(mirrored, stops)]
    taken, kept = np.zeros(size, bool), []
    for start, end, strand in sorted(frames, key=lambda frame: frame[0] - frame[1]):
        if np.count_nonzero(taken[start:end]) <= MOST_OVERLAP:
            taken[start:end] = True
            kept.append((start, end, strand))
    return sorted(kept)


def _forward_frames(sequence: bytes, stops: Sequence[str]) -> Iterator[tuple[int, int]]:
    for frame in range(3 if len(sequence) >= LEAST_LENGTH else 0):
        codons = np.frombuffer(sequence, "S3", (len(sequence) - frame) // 3, frame)
        past_stops = np.flatnonzero(np.isin(codons, np.array(stops, "S3"))) + 1
        starts = np.append(np.flatnonzero(np.isin(codons, _STARTS)), len(codons))
        firsts = np.append(0, starts[starts.searchsorted(past_stops)])
        bounds = frame + 3 * np.column_stack([firsts, np.append(past_stops, len(codons))])
        yield from bounds[bounds[:, 1] - bounds[:, 0] >= LEAST_LENGTH].tolist()
