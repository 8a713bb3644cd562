"""Numerical kernels: arrays in, arrays out. ``engine.Engine`` is the way in."""
