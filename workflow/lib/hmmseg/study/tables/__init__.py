"""Tables for readers, as text, TSV and LaTeX."""
