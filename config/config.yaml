# The paper's settings. config/README.md explains each; --config NAME=VALUE overrides one.

corpus: simulated  # simulated, pdb, or the path of a file of labelled sequences
labels: six        # six, three or as-is
mirror: null       # a folder or base URL that holds the source files of pdb
skip_bad: false    # leave out the bad records of your own files, and count them
reading: {}        # how to read your own corpus, such as {label_column: ss}
seed: 0

# The comparison (the paper's Example 2)
train_size: 1000
test_size: 1000
splits:
  similar: {min_length: 180, max_length: 220, typical_length: 200}
  arbitrary: {typical_length: 200}
  longest: {longest: true, typical_length: 550}
starts: 1000
max_iterations: 100  # of sEM, sMM, VB and BEM
em_tolerance: 0.01
em_max_iterations: 1000
c_values: [1.0e+6, 1, 0.8, 0.6, 0.4, 0.3, 0.2, 0.1, 0.005]
resamples: 2000      # for the bootstrap intervals
shard_size: auto     # test sequences in a job; never changes a result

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
