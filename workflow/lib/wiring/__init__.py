"""What the rules need besides the library: settings, job sizes and provenance. Not installed."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
STATE = Path(".snakemake/hmmseg")  # what must vanish with Snakemake's own records
