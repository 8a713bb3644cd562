"""The tables of the gene study."""

from hmmseg.study.dataframes import Frame
from hmmseg.study.genomes.pieces import FINDERS, MEASURES, size_name
from hmmseg.study.names import fixed
from hmmseg.study.table import Table, with_interval


def summary_table(means: Frame) -> Table:
    rows = [
        {"Test": size_name(row["size"]), "Method": FINDERS[row["method"]]}
        | {title: with_interval(row, measure, 1) for measure, title in MEASURES.items()}
        for row in means.to_dict("records")
    ]
    return Table("genes", "genes", "Genes of an unseen genome, in percent", rows)


def genome_table(scores: Frame) -> Table:
    rows = []
    for (size, genome), group in scores.groupby(["size", "genome"], sort=False):
        row = {"Test": size_name(size), "Genome": genome.replace("_", " ")}
        row["Bases"] = f"{group.bases.iloc[0]:,.0f}"
        for title, measure in [("Bases right", "strand_accuracy"), ("F1", "gene_f1")]:
            for method, value in zip(group.method, group[measure], strict=True):
                row[f"{title}: {FINDERS[method]}"] = fixed(value, 1)
        rows.append(row)
    return Table("genes_by_genome", "genes_by_genome", "Each genome, in percent", rows)
