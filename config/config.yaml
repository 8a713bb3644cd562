# The paper's settings. config/README.md explains each; --config NAME=VALUE overrides one.

corpus: simulated  # simulated, pdb, or the path of a file of labelled sequences
labels: six        # six, three or as-is
min_helix: null    # a shorter helix becomes coil; by default 5 for pdb, else 1
min_strand: null   # likewise; by default 3 for pdb, else 1
name: null         # of the folder under results/; by default that of the corpus
mirror: null       # a folder or base URL that holds the source files of pdb
skip_bad: false    # leave out the bad records of your own files, and count them
reading: {}        # how to read your own corpus, such as {label_column: ss}
seed: 0
order: 0           # how many symbols before it a symbol depends on
pseudocount: 0     # above 0, what training never saw stays possible

# The pdb corpus
sources: [flip, bamboo]
near_duplicate_share: 0.3  # of a chain's 10-mers in kept chains, from which it is dropped
unresolved: coil           # or drop: the chains with unresolved residues inside
label_rules: {min_helix: [1, 4, 5, 6], min_strand: [1, 2, 3, 4]}  # for the table of distances

# The comparison (the paper's Example 2)
train_size: 1000
test_size: 1000
splits:  # under any names; null leaves one out
  similar: {min_length: 180, max_length: 220, typical_length: 200}
  arbitrary: {typical_length: 200}
  longest: {longest: true, typical_length: 550}
extra_methods: {}  # your own, such as {icm: {function: "examples/icm.py:icm"}}
starts: 1000
max_iterations: 100  # of sEM, sMM, VB and BEM
em_tolerance: 0.01
em_max_iterations: 1000
c_values: [1.0e+6, 1, 0.8, 0.6, 0.4, 0.3, 0.2, 0.1, 0.005]
resamples: 2000      # for the bootstrap intervals
shard_size: auto     # test sequences in a job; never changes a result

# The comparison again, without EM, under each variant that applies to the corpus
sensitivity:
  starts: 64
  variants:
    fewer_starts: {}
    labels_1_1: {min_helix: 1, min_strand: 1}
    helix_4: {min_helix: 4}
    helix_6: {min_helix: 6}
    strand_2: {min_strand: 2}
    strand_4: {min_strand: 4}
    flip_only: {sources: [flip]}
    bamboo_only: {sources: [bamboo]}
    resolved_only: {unresolved: drop}
    no_thinning: {near_duplicate_share: null}
    split_1: {split_seed: 1}
    split_2: {split_seed: 2}
    likelihood_prior: {prior: likelihood}
    varied_transitions: {simulation: {transition_concentration: [57, 77, 49, 149, 17, 1544]}}
    varied_emissions: {simulation: {emission_concentration: [13, 33, 58, 15, 22, 15]}}

# The algorithm study (the paper's Example 1)
algorithms:
  chain: null  # an id; by default the chain nearest to this length:
  length: 327
  starts: 6000
  cases:  # pairs of N and M: both varying; then N fixed; then M fixed
    1a: [
      [20n, 20n], [2n, 2n], [n, n], [N1+1, M1+1], [n/2, n/2], [N1/2, M1/2], [N1/4, M1/4],
      [20n, 2n], [20n, n], [20n, M1+1], [20n, n/2], [20n, M1/2], [20n, M1/4],
      [2n, 20n], [n, 20n], [N1+1, 20n], [n/2, 20n], [N1/2, 20n], [N1/4, 20n],
    ]
    1b: [
      [20n, 20n], [2n, 2n], [n, n], [n/2, n/2], [n/4, n/4], [N1+1, M1+1],
      [20n, 2n], [20n, n], [20n, n/2], [20n, n/4], [20n, M1+1],
      [2n, 20n], [n, 20n], [n/2, 20n], [n/4, 20n], [N1+1, 20n],
    ]
    2a: [
      [20n, 20n], [N1+1, n], [N1+1, M1+1], [n/2, n/2], [n/4, n/4], [n/8, n/8],
      [20n, n], [20n, M1+1], [20n, n/2], [20n, n/4], [20n, n/8],
      [N1+1, 20n], [n, 20n], [n/2, 20n], [n/4, 20n], [n/8, 20n],
    ]
    2b: [
      [20n, 20n], [2n, 2n], [n, n], [n/2, n/2], [n/4, n/4], [n/8, n/8], [N1+1, M1+1],
      [20n, 2n], [20n, n], [20n, n/2], [20n, n/4], [20n, n/8], [20n, M1+1],
      [2n, 20n], [n, 20n], [n/2, 20n], [n/4, 20n], [n/8, 20n], [N1+1, 20n],
    ]

# Beyond the paper
extensions:
  posterior_chains: 8
  posterior_sweeps: 60
  control:
    concentrations: [.inf, 1000, 200, 50, 15, 5]
    train_size: 1000
    test_size: 200  # or the test_size above, if that is smaller
    starts: 200     # likewise

# The simulated corpus
simulation:
  chains: 25713
  lengths: {median: 141, sigma: 0.66, minimum: 30}
  transition_concentration: [1.0e+6, 280, 62, 1.0e+6, 100, 1.0e+6]
  emission_concentration: 200

# The target `segment`: paths for your own unlabelled sequences
sequences: null
sequences_reading: {}  # such as {id_column: accession}
model: null  # by default, the model of the arbitrary split
method: sem

# The target `annotate`: the genes of many genomes
genomes: null  # a folder, a text file with a path on each line, or a list of those
gene_finding:  # the options of hmmseg genes, and the formats to write
  meta: false
  code: null
  circular: false
  closed: false
  min_gene: 90
  prior: null
  formats: [gff3, faa, ffn]
