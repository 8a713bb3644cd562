from itertools import product
from pathlib import Path

from hmmseg.io.tsv import read_rows, write_rows
from hmmseg.study.corpora import label_distance
from hmmseg.study.corpora.chains import load_chains
from hmmseg.study.corpora.simulation import read_centre
from hmmseg.study.paper.tables.corpus import matrix_table, rule_table, size_table
from hmmseg.study.table import save_tables


def main(
    chains: Path,
    centre: Path,
    published_corpus: Path,
    captions: list[Path],
    distances: Path,
    table_index: Path,
    rules: dict[str, list[int]],
    chosen: list[int],
    data: str,
) -> None:
    corpus, model, used = load_chains(chains), read_centre(centre), (chosen[0], chosen[1])
    tried = sorted({used, *product(rules["min_helix"], rules["min_strand"])})
    pooled = {rule: label_distance.pooled(corpus, model, *rule) for rule in tried}
    rows = [
        {"min_helix": helix, "min_strand": strand} | label_distance.distances(found, model)
        for (helix, strand), found in pooled.items()
    ]
    write_rows(distances, rows)
    tables = [
        rule_table(rows, used),
        size_table([len(chain.sequence) for chain in corpus], read_rows(published_corpus)[0]),
        matrix_table(pooled[used], model),
    ]
    save_tables(tables, table_index, captions, data)
