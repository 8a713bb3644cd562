"""The study: goodness, the algorithm grid, intervals, claims, figures and the report."""
