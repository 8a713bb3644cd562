"""What the rules need besides the library. docs/workflow.md is the guide. Not installed."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
