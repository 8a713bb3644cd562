"""Made-up genomes, with their genes known."""

from itertools import product

import numpy as np

STOPS = ("TAA", "TAG", "TGA")


def reverse_complement(sequence):
    return sequence[::-1].translate(str.maketrans("ACGT", "TGCA"))


def made_up_genome(seed, genes=60, gc=0.5, stops=STOPS):
    """The sequence, and its genes as (start, end, strand), from 0 and half-open."""
    rng = np.random.default_rng(seed)
    bases = np.array([1 - gc, gc, gc, 1 - gc]) / 2
    codons = [codon for codon in map("".join, product("ACGT", repeat=3)) if codon not in stops]
    # Like real genes, these favour G first and A second.
    weights = np.array([np.prod(bases[["ACGT".index(base) for base in c]]) for c in codons])
    weights *= [(1 + 2 * (c[0] == "G")) * (1 + (c[1] == "A")) for c in codons]
    weights *= rng.gamma(2, size=len(codons))

    def spacer():
        return "".join(rng.choice(list("ACGT"), rng.integers(40, 160), p=bases))

    sequence, found = spacer(), []
    for _ in range(genes):
        inner = rng.choice(codons, rng.integers(100, 300), p=weights / weights.sum())
        gene, strand = "ATG" + "".join(inner) + rng.choice(stops), str(rng.choice(["+", "-"]))
        found.append((len(sequence), len(sequence) + len(gene), strand))
        sequence += (gene if strand == "+" else reverse_complement(gene)) + spacer()
    return sequence, found


def write_genome(folder, name, sequence, genes):
    (folder / f"{name}.fa").write_text(f">chr\n{sequence}\n")
    rows = [f"chr\t.\tCDS\t{a + 1}\t{b}\t.\t{strand}\t0\tID=g{a}\n" for a, b, strand in genes]
    (folder / f"{name}.gff3").write_text("##gff-version 3\n" + "".join(rows))
