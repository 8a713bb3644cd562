"""When a Bayesian path beats both baselines: the frequentist path and the constant one."""

from collections.abc import Mapping, Sequence

import numpy as np

from hmmseg.arrays import Array
from hmmseg.evaluation.bootstrap import Bootstrap, estimate
from hmmseg.evaluation.measures import is_constant
from hmmseg.io.files import FilePath
from hmmseg.io.tsv import read_rows
from hmmseg.study.names import BASELINES

FEWEST_CHAINS = 20  # with fewer, a percentile interval is too narrow to be given
_ENDS = ("", "_low", "_high")


def read_scores(path: FilePath) -> tuple[list[str], dict[str, Array]]:
    """The values of c; and for the target and each method its goodness, of shape (chains, c)."""
    rows = read_rows(path)
    _, _, *columns = rows[0]
    c_values = list(dict.fromkeys(row["c"] for row in rows))
    values = np.array([[float(row[name]) for name in columns] for row in rows])
    return c_values, dict(
        zip(columns, values.T.reshape(len(columns), -1, len(c_values)), strict=True)
    )


def leads_where_changing(
    method: str,
    paths: Sequence[str],
    scores: Mapping[str, Array],
    c_values: Sequence[str],
    bootstrap: Bootstrap,
) -> list[dict[str, object]]:
    """For each c, the method's leads on the chains for which its path is not constant.

    A path depends on the sequence alone, so the choice of chains uses neither labels nor scores.
    Choosing the chains where the method scored well would show a lead for any method.
    """
    chosen = np.array([not is_constant(path) for path in paths])
    values = np.stack([scores[name][chosen] for name in ("target", method, *BASELINES)], axis=-1)
    margins = values[..., 1] - values[..., 2:].max(axis=-1)
    rows: list[dict[str, object]] = [
        {"c": c, "method": method, "chains": len(values), "sum_percent": None}
        | {f"over_{rival}{end}": None for rival in BASELINES for end in _ENDS}
        | {"ahead": int((margins[:, at] > 0).sum()), "behind": int((margins[:, at] < 0).sum())}
        for at, c in enumerate(c_values)
    ]
    if len(values) >= FEWEST_CHAINS:
        sums = bootstrap.means(values)
        percent = 100 * sums[..., 1:] / sums[..., :1]
        for at, row in enumerate(rows):
            row["sum_percent"] = round(float(percent[0, at, 0]), 8)
            for column, rival in enumerate(BASELINES, 1):
                row |= estimate(f"over_{rival}", percent[:, at, 0] - percent[:, at, column])
    return rows
