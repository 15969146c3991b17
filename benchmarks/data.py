"""Find the public data sets, which docs/using/data.md lists, in the folder $HAMNET_DATA."""

import os
from pathlib import Path

TESSERACT_LANGS = {"ar": "ara", "fa": "fas", "ur": "urd", "en": "eng"}
"""The languages of the data, and what the peer calls each."""


class MissingData(SystemExit):
    """Ends a benchmark with its message; the tests skip on it."""


def data_path(*parts: str) -> Path:
    """A file or folder of the data, such as `data_path("lines", "ar-buldan", "test")`."""
    root = os.environ.get("HAMNET_DATA")
    if not root:
        raise MissingData("Set HAMNET_DATA to a folder laid out as docs/using/data.md says.")
    path = Path(root, *parts)
    if not path.exists():
        raise MissingData(f"{path}: not found. docs/using/data.md says where it comes from.")
    return path
