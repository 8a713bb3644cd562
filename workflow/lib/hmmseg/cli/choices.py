"""Which methods a command runs, and on what: each record alone, or all together."""

from argparse import Namespace
from collections.abc import Mapping

from hmmseg.cli.running import USUAL_METHODS, run_method, settings_for
from hmmseg.methods.batch import Segmented
from hmmseg.methods.segment import Settings
from hmmseg.methods.together import apart, joined
from hmmseg.model.hmm import DirichletHMM

_USUAL_WITH_CONTEXTS = ("viterbi", "sem", "vb")  # on a genome, posterior would take hours
_ALL = "all records together"


def several_settings(chosen: Namespace, model: DirichletHMM) -> dict[str, Settings]:
    usual = _USUAL_WITH_CONTEXTS if model.order else USUAL_METHODS
    return {method: settings_for(chosen, model, method) for method in chosen.methods or usual}


def run_on_records(
    chosen: Namespace, model: DirichletHMM, sequences: Mapping[str, str], settings: Settings
) -> dict[str, Segmented]:
    if not vars(chosen).get("together") or settings.method in ("viterbi", "marginal"):
        return run_method(chosen, model, sequences, settings)
    whole = run_method(chosen, model, {_ALL: joined(model, sequences)}, settings)[_ALL]
    return apart(model, sequences, whole)
