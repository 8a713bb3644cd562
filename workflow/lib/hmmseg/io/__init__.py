"""Bytes and text: compression, encodings, whole-or-nothing output and plain tables."""
