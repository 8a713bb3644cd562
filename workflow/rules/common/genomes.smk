# The settings of the gene study, and the files that they name.

import re

from wiring.genomes import GeneStudy

try:
    STUDY = GeneStudy()
except InputError as error:
    raise WorkflowError(str(error)) from None

GENES = "results/genes"
GENE_LOGS = f"{GENES}/logs"
GENE_RUNS = {name: {"method": name} for name in ("viterbi", "sem", "vb")}


wildcard_constraints:
    genome="|".join(STUDY.genomes),
    size="|".join(STUDY.sizes),


def raw_files(wildcards):
    return {kind: STUDY.raw(wildcards.genome, kind) for kind in ("sequences", "annotation")}


def other_genomes(wildcards):
    return [genome for genome in STUDY.genomes if genome != wildcards.genome]


def is_whole(wildcards):
    return STUDY.cut(wildcards.size) is None


def gene_shards(wildcards):
    names = STUDY.shards(wildcards.size, config["shard_size"])
    return [f"{GENES}/{wildcards.genome}/{wildcards.size}/shards/{name}.tsv" for name in names]
