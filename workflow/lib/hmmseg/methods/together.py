"""One adaptation for many records of one source, such as the contigs of a genome.

They share one pair of matrices, and each begins afresh, with the initial probabilities.
"""

from collections.abc import Mapping
from dataclasses import replace

from hmmseg.methods.batch import Segmented
from hmmseg.model.hmm import DirichletHMM, Joined
from hmmseg.model.joint import log_joint


def joined(model: DirichletHMM, sequences: Mapping[str, str]) -> str:
    """The records as one sequence, which any method takes."""
    return Joined.of(sequences.values())


def apart(
    model: DirichletHMM, sequences: Mapping[str, str], whole: Segmented
) -> dict[str, Segmented]:
    """Each record's part of the result for ``joined``, with ln p(s, x) of that part alone."""
    results, start = {}, 1
    for name, sequence in sequences.items():
        part = slice(start, start + len(sequence))
        symbols, path = model.encode(sequence), whole.best.path[part]
        value = log_joint(model, symbols, model.encode_path(path, len(path)))
        results[name] = whole._replace(
            best=replace(whole.best, path=path, log_joint=value),
            unknown=model.count_unknown(symbols),
            probabilities=None if whole.probabilities is None else whole.probabilities[part],
        )
        start = part.stop + 1
    return results
