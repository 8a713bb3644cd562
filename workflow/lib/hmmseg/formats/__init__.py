"""A module for each file format, which parses or writes it."""
