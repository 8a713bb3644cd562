# The study of gene paths: each genome is left out in turn. docs/gene-study.md explains it.

# A file's address is base, its name up to the first dot, and its name.
base: https://raw.githubusercontent.com/NickJD/ORForise/f80cc759f4b3ff3a02c17ac7ee22c55e2d10923a/Genomes/original_ensembl_data
credit: Ensembl Bacteria, release 46, by way of ORForise (NickJD/ORForise, GPL-3)

# What hmmseg fit is given
order: 2
window: 100000
concentration: likelihood

# For each length, the most pieces to take from a genome, evenly spaced. The whole is tested too.
pieces: {10000: 50, 100000: 20}

# genetic_code is for Pyrodigal alone, which has to be told; the default is 11.
genomes:
  Mycoplasma_genitalium:
    genetic_code: 4
    sequences:
      file: Mycoplasma_genitalium_g37.ASM2732v1.dna.toplevel.fa.gz
      sha256: 961a06c2d86c58f0601f60fe83745ec6886c9dfc7c4ac0b185238c9730d113d5
    annotation:
      file: Mycoplasma_genitalium_g37.ASM2732v1.46.gff3.gz
      sha256: 05d564723830fbeed5c3faed59d04cb3b42605e3cac2be2ab08f909d7671b46a
  Staphylococcus_aureus:
    sequences:
      file: Staphylococcus_aureus.ASM59796v1.dna.toplevel.fa.gz
      sha256: 8ff1e2d3b0597b64b4755ab5d92e4bcbfb4d03dcc422f96ee9ab67d48040df7b
    annotation:
      file: Staphylococcus_aureus.ASM59796v1.46.gff3.gz
      sha256: 70d96ac903c269e45c86e9da822c865fcbccc1d19c186dfe1758d49ce73daa73
  Bacillus_subtilis:
    sequences:
      file: Bacillus_subtilis_best7003.ASM52304v1.dna.toplevel.fa.gz
      sha256: f01754afbf4116f961ffd079f959ab2335787aba091f8bc26fa38a72c8dc132d
    annotation:
      file: Bacillus_subtilis_best7003.ASM52304v1.46.gff3.gz
      sha256: 046a3c8ee8b20fd35ebf29fce32eb71300a4777936710f45319ac90079758440
  Escherichia_coli:
    sequences:
      file: Escherichia_coli_k_12.ASM80076v1.dna.toplevel.fa.gz
      sha256: 2f94a97da516d68ce9a36a43820251b8a8bd5ef6fb0fbe989fa528b0d12125de
    annotation:
      file: Escherichia_coli_k_12.ASM80076v1.46.gff3.gz
      sha256: 4764db530a4a8c93a8b4b8128a600a8cf510748e04a4a60d8d5e09a135da1b26
  Pseudomonas_fluorescens:
    sequences:
      file: Pseudomonas_fluorescens.ASM73042v1.dna.toplevel.fa.gz
      sha256: c3a09b81181e5b062261d767c8b94030f6eb0cf293a750a6d347bf4679dd6d8a
    annotation:
      file: Pseudomonas_fluorescens.ASM73042v1.46.gff3.gz
      sha256: dcdce6d674c1421a26fe2a4c485e9fb1b9bbcaa70ab9970896a392dd847114c1
  Caulobacter_crescentus:
    sequences:
      file: Caulobacter_crescentus_cb15.ASM690v1.dna.toplevel.fa.gz
      sha256: f0c00901e75b679509b9700bf976baeb41b63d4e4bf6aa5b195fae3f3e8aaaa2
    annotation:
      file: Caulobacter_crescentus_cb15.ASM690v1.46.gff3.gz
      sha256: 6c032b3aba1a0a9d12df3c3cad35733383f92babfb56db5df8566041c0042e01
