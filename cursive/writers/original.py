"""Where a searchable PDF takes its pages from, when the input was itself a PDF."""

from collections.abc import Collection
from pathlib import Path
from typing import NamedTuple


class Original(NamedTuple):
    """The PDF that was read, and the numbers of the pages to keep."""

    name: str
    path: Path
    password: str | None
    numbers: Collection[int]
