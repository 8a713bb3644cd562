"""Bayesian MAP segmentation with hidden Markov models.

    pairs = hmmseg.read("train.tsv", labels="six")
    model = hmmseg.fit(pairs)
    model.segment("MKVLAAGIV").path

Names load on first use, so that reading a file or asking for help never waits for numba.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from hmmseg.moved import keep_old_names
from hmmseg.version import VERSION

if TYPE_CHECKING:
    from hmmseg.api import Model as Model
    from hmmseg.api import fit as fit
    from hmmseg.api import load as load
    from hmmseg.errors import InputError as InputError
    from hmmseg.errors import InputWarning as InputWarning
    from hmmseg.formats.writing import write as write
    from hmmseg.genes.annotated import read_annotated_genome as read_annotated_genome
    from hmmseg.genes.finding import find_genes as find_genes
    from hmmseg.genes.prior import load_prior as load_prior
    from hmmseg.genes.prior import save_prior as save_prior
    from hmmseg.genes.results import Gene as Gene
    from hmmseg.genes.results import Genes as Genes
    from hmmseg.genes.training import build_prior as build_prior
    from hmmseg.methods.fixed import forward_backward as forward_backward
    from hmmseg.methods.fixed import sample_paths as sample_paths
    from hmmseg.methods.fixed import viterbi as viterbi
    from hmmseg.methods.results import Segmentation as Segmentation
    from hmmseg.reading.reader import read as read
    from hmmseg.records.record import Record as Record

__version__ = VERSION
keep_old_names()

_HOMES = {
    "Gene": "genes.results",
    "Genes": "genes.results",
    "InputError": "errors",
    "InputWarning": "errors",
    "Model": "api",
    "Record": "records.record",
    "Segmentation": "methods.results",
    "build_prior": "genes.training",
    "find_genes": "genes.finding",
    "fit": "api",
    "forward_backward": "methods.fixed",
    "load": "api",
    "load_prior": "genes.prior",
    "read": "reading.reader",
    "read_annotated_genome": "genes.annotated",
    "sample_paths": "methods.fixed",
    "save_prior": "genes.prior",
    "viterbi": "methods.fixed",
    "write": "formats.writing",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'hmmseg' has no attribute {name!r}")
    return getattr(import_module(f"hmmseg.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
