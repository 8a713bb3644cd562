"""Numerical kernels: arrays in, arrays out. ``short.engine.Engine`` is the way in."""
