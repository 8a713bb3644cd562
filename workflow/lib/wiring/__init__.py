"""What the rules need besides the library. docs/workflow.md is the guide. Not installed."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
BUILT_IN = ("simulated", "pdb")  # the corpora that are no file of the user's
