from importlib import metadata
from pathlib import Path
from typing import Any

import numpy as np

from hmmseg.genes.prior import load_prior
from hmmseg.io.files import write_text
from hmmseg.study import report
from hmmseg.study.dataframes import read_frame
from hmmseg.study.finder import long_frames, tables
from hmmseg.study.finder.figures import plot_calibration, plot_leads
from hmmseg.study.finder.scores import OURS, PEER
from hmmseg.study.looks import named
from hmmseg.study.table import read_captions, save_tables

_TEXT = ("trial", "genome", "measure", "kind")


def main(
    scores: Path,
    summary: Path,
    calibration: Path,
    prior: Path,
    shipped: Path,
    captions: list[Path],
    template: Path,
    table_index: Path,
    figures: list[Path],
    markdown: Path,
    page: Path,
    settings: dict[str, Any],
    genomes: dict[str, Any],
) -> None:
    each, means, tenths = (read_frame(path, _TEXT) for path in (scores, summary, calibration))
    headline = tables.headline(means, int(each.verified[each.method == OURS].sum()))
    every = [headline, tables.means(means), tables.leads(means), *tables.by_genome(each)]
    every.append(tables.calibration(tenths))
    data = "genomes that the prior has not seen"
    save_tables(every, table_index, captions, data)
    write_text(markdown, tables.markdown(headline))
    plot_leads(named(figures, "finder_leads_by_genome"), each, means)
    plot_calibration(named(figures, "finder_probabilities"), tenths)
    content = {
        "settings": settings,
        "genomes": genomes,
        "data": data,
        "own": False,
        "peer": means[(means.trial == "genomes") & (means.method == PEER)].set_index("measure"),
        "gaps": tables.largest_gaps(tenths),
        "enough": tables.ENOUGH_CALLS,
        "baseline": long_frames,
        "as_shipped": _same_numbers(prior, shipped),
        "tables": every,
        "captions": read_captions(captions),
        "versions": report.versions() | {"pyrodigal": metadata.version("pyrodigal")},
        "commit": report.commit(Path(__file__).resolve().parents[2]),
    }
    write_text(page, report.render(template, figures, content))


def _same_numbers(first: Path, second: Path) -> bool:
    ours, theirs = (load_prior(path).arrays() for path in (first, second))
    return all(np.array_equal(ours[name], theirs[name]) for name in ours)
