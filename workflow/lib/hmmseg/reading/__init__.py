"""Which format a file has, doubts about it, and joining annotations to sequences."""
