"""The engine for a long sequence: one start, with a stretch of it in each vector lane."""
