from pathlib import Path
from typing import Any

from hmmseg.errors import InputError
from hmmseg.io.tsv import write_rows
from hmmseg.study.finder.sources import load_genome
from hmmseg.study.finder.trials import GENE, UNSCORED, VERIFIED, choose_pieces, truth_of


def main(
    fetched: list[Path],
    pieces: list[Path],
    truths: list[Path],
    genomes: dict[str, Any],
    trials: list[dict[str, Any]],
) -> None:
    loaded = {name: load_genome(name, entry, fetched) for name, entry in genomes.items()}
    for trial, pieces_file, truth_file in zip(trials, pieces, truths, strict=True):
        given, truth = [], []
        for name, genome in loaded.items():
            if genomes[name]["role"] != trial["role"]:
                continue
            known = {GENE: genome.genes, UNSCORED: genome.pseudogenes}
            if trial.get("verified") and VERIFIED in genomes[name]["files"]:
                known[VERIFIED] = load_genome(name, genomes[name], fetched, VERIFIED).genes
            for piece in choose_pieces(list(map(len, genome.sequences)), **trial["cut"]):
                sequence = genome.sequences[piece.record][piece.start : piece.end].decode()
                place = {"genome": name, "code": genome.code, "piece": piece.name}
                given.append(place | {"sequence": sequence})
                truth += [{"genome": name} | row for row in truth_of(piece, known)]
        if not truth:
            raise InputError(f"{truth_file.parent.name}: no genome has such a piece with a gene")
        write_rows(pieces_file, given)
        write_rows(truth_file, truth)
