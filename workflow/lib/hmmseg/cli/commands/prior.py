"""hmmseg prior."""

from argparse import Namespace

from hmmseg.cli.inputs import check_files, read_options
from hmmseg.cli.messages import progress, say
from hmmseg.errors import warn
from hmmseg.genes.annotated import read_annotated_genome
from hmmseg.genes.prior import load_prior, save_prior
from hmmseg.genes.training import build_prior
from hmmseg.io.file_names import check_name

_ENOUGH_GENOMES = 20


def run(chosen: Namespace) -> None:
    check_files(chosen)
    check_name(chosen.output, "npz")
    annotations = chosen.label_file or [None] * len(chosen.data)
    options = read_options(chosen)  # which also checks that the two lists are of one length
    options.pop("label_file", None)
    if chosen.from_scratch and len(chosen.data) < _ENOUGH_GENOMES:
        warn(f"with fewer than {_ENOUGH_GENOMES} genomes, a prior is better without --from-scratch")
    genomes = []
    with progress("files", len(chosen.data), quiet=False) as advance:
        for path, annotation in zip(chosen.data, annotations, strict=True):
            genomes.append(read_annotated_genome(path, annotation, code=chosen.code, **options))
            advance(1)
    prior = build_prior(genomes, chosen.credit, None if chosen.from_scratch else load_prior())
    save_prior(prior, chosen.output)
    genes = sum(len(genome.genes) for genome in genomes)
    say(
        chosen.output,
        f"{len(prior.names):,} genomes, after learning {genes:,} genes of {len(genomes):,}",
    )
