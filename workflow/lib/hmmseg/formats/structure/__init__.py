"""Formats that give protein chains with their secondary structure."""
