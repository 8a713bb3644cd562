"""The gene study: its test pieces, scores, tables and figures."""
