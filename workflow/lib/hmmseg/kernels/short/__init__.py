"""The engine for a short sequence: many starts at once, one in each vector lane."""
