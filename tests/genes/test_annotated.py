"""From a genome's files to the known genes that a prior is built from."""

import pytest

from genomes import made_up_genome, write_genome
from hmmseg.errors import InputError
from hmmseg.genes.annotated import read_annotated_genome


def written(folder, stops=("TAA", "TAG", "TGA")):
    sequence, genes = made_up_genome(0, 12, stops=stops)
    write_genome(folder, "g", sequence, genes)
    return sequence, [(0, start, end, int(f"{strand}1")) for start, end, strand in genes]


def test_whole_genes_are_kept_apart_from_pseudogenes_and_partial_genes(tmp_path):
    sequence, genes = written(tmp_path)
    lines = (tmp_path / "g.gff3").read_text().splitlines()
    lines[1] += ";pseudo=true"
    lines[2] += f";partial=true;start_range=.,{genes[1][1] + 1}"
    (tmp_path / "g.gff3").write_text("\n".join(lines))
    (tmp_path / "g.fa").write_text(f">other\nACGT\n>chr\n{sequence.lower()}\n")
    with pytest.warns(UserWarning, match="other|pseudogene"):
        genome = read_annotated_genome(tmp_path / "g.fa", tmp_path / "g.gff3")
    genes = [(1, *gene[1:]) for gene in genes]
    assert (genome.name, genome.sequences) == ("g.fa", [b"ACGT", sequence.encode()])
    assert (genome.pseudogenes.tolist(), genome.genes.tolist()) == (genes[:2], genes[2:])


@pytest.mark.parametrize(
    ("stops", "code"), [(("TAA", "TAG", "TGA"), 11), (("TAA", "TAG"), 4), (("TAA", "TGA"), 15)]
)
def test_an_undeclared_code_follows_from_the_genes(tmp_path, stops, code):
    written(tmp_path, stops)
    assert read_annotated_genome(tmp_path / "g.fa", tmp_path / "g.gff3").code == code


def test_a_code_that_breaks_the_genes_is_refused(tmp_path):
    written(tmp_path, ("TAA", "TAG"))
    assert read_annotated_genome(tmp_path / "g.fa", tmp_path / "g.gff3", code=25).code == 25
    with pytest.raises(InputError, match=r"g\.gff3: .* stop codon inside under genetic code 11"):
        read_annotated_genome(tmp_path / "g.fa", tmp_path / "g.gff3", code=11)
