"""N_i and M_i as rows of a table."""

from collections.abc import Sequence

from hmmseg.model.hmm import DirichletHMM


def concentration_rows(model: DirichletHMM, labels: Sequence[str]) -> list[dict[str, object]]:
    """With the mean number of positions that the training ``labels`` spend in each state."""
    joined = "".join(labels)
    columns = model.states, model.transition_concentrations, model.emission_concentrations
    return [
        {
            "state": state,
            "N": round(float(transition), 6),
            "M": round(float(emission), 6),
            "positions_per_chain": round(joined.count(state) / len(labels), 6),
        }
        for state, transition, emission in zip(*columns, strict=True)
    ]
