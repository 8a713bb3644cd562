# The rules of the full study, on few chains, starts and variants. For trying things, not for results.
train_size: 200
test_size: 20
starts: 50
resamples: 200
algorithms:
  starts: 100
sensitivity:
  variants:  # null leaves one out
    {helix_6: null, strand_2: null, strand_4: null, split_2: null, varied_transitions: null}
extensions:
  posterior_sweeps: 20
simulation:
  chains: 5000
