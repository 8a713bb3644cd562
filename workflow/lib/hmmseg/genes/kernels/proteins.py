"""What a candidate's protein is like, by measures that are the same in every genome."""

from hmmseg.arrays import Array
from hmmseg.genes.kernels.bases import at
from hmmseg.kernels.simd.late_lanes import WIDTH, cells, lane_of, spread
from hmmseg.kernels.simd.standalone import kernel

ACIDS = "ACDEFGHIKLMNPQRSTVWY"  # a 21st stands for a stop or an unknown codon
LAGS = (2, 3, 4, 7)
TERMINUS = 28  # codons after the start, and before the stop, with a table each
TRAITS = 2 * WIDTH


@kernel
def describe_proteins(
    triplets: Array,
    acid_of: Array,
    candidates: Array,
    traits: Array,
    pair_scores: Array,
    end_scores: Array,
    sums: Array,
) -> None:
    """Sum the TRAITS of the codons, then the scores of pairs, the N and the C terminus."""
    stop = place = history = -1
    first = second = spread(0.0)
    pairs = tail = 0.0
    for index in range(len(candidates)):
        begin = candidates[index].begin
        if candidates[index].stop != stop:
            stop = candidates[index].stop
            place, pairs, tail = stop - 3, 0.0, 0.0
            first = second = spread(0.0)
            history = 0x1414141414141414  # the last eight acids, all unknown
            if not candidates[index].no_stop:
                for step in range(min(TERMINUS, (stop - begin) // 3)):
                    tail += end_scores[1, step, acid_of[triplets[at(place - 3 * step)]]]
        while place > begin:
            codon = triplets[at(place)]
            acid, row = acid_of[codon], cells(traits, 2 * codon)
            first += row[0]
            second += row[1]
            here = 0.0
            for lag in range(len(LAGS)):
                here += pair_scores[lag, acid, at((history >> 8 * (LAGS[lag] - 1)) & 31)]
            pairs += here
            history = history << 8 | acid
            place -= 3
        for lane in range(WIDTH):
            sums[lane, index], sums[WIDTH + lane, index] = (
                lane_of(first, lane),
                lane_of(second, lane),
            )
        head = 0.0
        if not candidates[index].no_start:
            for step in range(TERMINUS):
                head += end_scores[0, step, acid_of[triplets[at(begin + 3 + 3 * step)]]]
        sums[TRAITS, index], sums[TRAITS + 1, index], sums[TRAITS + 2, index] = pairs, head, tail
