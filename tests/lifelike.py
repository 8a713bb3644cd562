"""Made-up genomes that are enough like real ones for the prior that comes with hmmseg."""

import numpy as np
from Bio.Data import CodonTable

from genomes import reverse_complement

# Roughly the percentages of the amino acids in bacterial proteins.
_ACIDS = dict(
    zip(
        "ALGVEISTDRKPFQNYMHWC",
        [9, 10, 7, 7, 7, 6, 6, 5, 6, 5, 6, 4, 4, 4, 4, 3, 2, 2, 1, 1],
        strict=True,
    )
)


def lifelike_genome(seed, genes=30, code=11):
    """The sequence, and its genes as (start, end, strand), from 0 and half-open."""
    rng, table = np.random.default_rng(seed), CodonTable.unambiguous_dna_by_id[code]
    codons, acids = list(table.forward_table), list(table.forward_table.values())
    shares = np.array([_ACIDS[acid] / acids.count(acid) for acid in acids])
    shares *= [0.15 if c in ("AGA", "AGG", "ATA", "CTA", "CGA", "CCC") else 1 for c in codons]

    def spacer():
        return "".join(rng.choice(list("AACGTT"), rng.integers(30, 70)))

    sequence, found = spacer(), []
    for _ in range(genes):
        inner = "".join(rng.choice(codons, rng.integers(150, 350), p=shares / shares.sum()))
        leader, gene = "TAACTAAGGAGGTAACAA", f"ATGAAA{inner}{rng.choice(table.stop_codons)}"
        strand = str(rng.choice(["+", "-"]))
        start = len(sequence) + len(leader) * (strand == "+")
        found.append((start, start + len(gene), strand))
        sequence += leader + gene if strand == "+" else reverse_complement(leader + gene)
        sequence += spacer()
    return sequence, found
