# The settings of the two gene studies, and the files that they name.

import re
from functools import cache

from wiring.stages.genomes import FinderStudy, PathStudy, lacking

with plain_refusal():
    FINDER_STUDY, STUDY = FinderStudy(), PathStudy()

GENES = "results/genes"
FINDER = f"{GENES}/finder"
SHIPPED_PRIOR = "workflow/lib/hmmseg/genes/prior.npz"
GENOME_FILES = FINDER_STUDY.sources | STUDY.sources
GENE_LOGS = f"{GENES}/logs"
GENE_RUNS = {name: {"method": name} for name in ("viterbi", "sem", "vb")}


wildcard_constraints:
    genome="|".join(STUDY.genomes),
    size="|".join(STUDY.sizes),


@cache
def gene_studies():
    """Both, unless the mirror has the files of only one."""
    studies = {"gene_finder": FINDER_STUDY.sources, "gene_paths": STUDY.sources}
    for absent in lacking(studies, config["mirror"]):
        logger.info(f"The study {absent} is left out, as the mirror does not have its files.")
        del studies[absent]
    return list(studies)


def raw_files(wildcards):
    return {kind: STUDY.raw(wildcards.genome, kind) for kind in ("sequences", "annotation")}


def other_genomes(wildcards):
    return [genome for genome in STUDY.genomes if genome != wildcards.genome]


def is_whole(wildcards):
    return STUDY.cut(wildcards.size) is None


def gene_shards(wildcards):
    names = STUDY.shards(wildcards.size, config["shard_size"])
    return [f"{GENES}/{wildcards.genome}/{wildcards.size}/shards/{name}.tsv" for name in names]


def for_trials(*names):
    return [f"{FINDER}/{trial}/{name}.tsv" for trial in FINDER_STUDY.trials for name in names]


def are_contigs(wildcards):
    return "length" in FINDER_STUDY.trials[wildcards.trial]["cut"]
