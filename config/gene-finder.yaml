# The study of the gene finder, in the target `genes`. docs/gene-study.md explains it.

# A row for each file: its genome, the genome's role and genetic code, its checksum and address.
genomes: config/genomes.tsv
credit: >-
  Public records of NCBI (RefSeq and GenBank), annotated by their submitters and by NCBI's
  pipeline PGAP

# For each length of contig, the most that are taken from a test genome, evenly spaced.
contigs: {1000: 1000, 10000: 100}
