# The same jobs as the full study, on few chains and starts. For trying things, not for results.
train_size: 200
test_size: 20
starts: 50
resamples: 200
algorithms:
  starts: 100
extensions:
  posterior_sweeps: 20
simulation:
  chains: 5000
