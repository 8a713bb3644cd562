from collections.abc import Iterator
from pathlib import Path

from hmmseg.genes.codes import genetic_code
from hmmseg.study.finder.long_frames import long_frames
from hmmseg.study.finder.trials import call_each_genome


def main(pieces: Path, calls: Path) -> None:
    def finder(sequences: list[bytes], code: int) -> Iterator[tuple[int, ...]]:
        stops = genetic_code(code).stops
        for record, sequence in enumerate(sequences):
            yield from ((record, *frame, code) for frame in long_frames(sequence, stops))

    call_each_genome(pieces, calls, finder)
