"""A candidate's score from its features, through one hidden layer."""

from hmmseg.arrays import Array
from hmmseg.kernels.simd.late_lanes import WIDTH, cells, lane_of, multiply_add, spread, where
from hmmseg.kernels.simd.standalone import kernel

BLOCK = 4 * WIDTH  # hidden units that are summed side by side


@kernel
def apply_network(
    features: Array, limits: Array, weights: Array, row: Array, scores: Array
) -> None:
    """Fill ``scores``. Each block of ``weights`` has the features' rows, biases and outputs.

    Unlike a matrix product, this gives a candidate the same bits wherever it stands.
    """
    count = len(features)
    for candidate in range(len(scores)):
        for feature in range(count):
            value = features[feature, candidate]
            row[feature] = min(max(value, limits[0, feature]), limits[1, feature])
        total = spread(0.0)
        for first in range(0, len(weights), 4 * (count + 2)):
            last = cells(weights, first + 4 * count)
            a, b, c, d = last[0], last[1], last[2], last[3]
            for feature in range(count):
                block, value = cells(weights, first + 4 * feature), row[feature]
                a = multiply_add(block[0], value, a)
                b = multiply_add(block[1], value, b)
                c = multiply_add(block[2], value, c)
                d = multiply_add(block[3], value, d)
            total += where(a > 0.0, a, 0.0) * last[4] + where(b > 0.0, b, 0.0) * last[5]
            total += where(c > 0.0, c, 0.0) * last[6] + where(d > 0.0, d, 0.0) * last[7]
        score = 0.0
        for lane in range(WIDTH):
            score += lane_of(total, lane)
        scores[candidate] = score
