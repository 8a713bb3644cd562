"""The study's protein chains: fetched, cleaned or simulated, and split."""
