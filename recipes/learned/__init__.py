"""Rebuild the bundled learned models from open fonts, word lists and running text."""

from pathlib import Path

SEED = 1987
BUILD = Path("build")  # for checkpoints
