"""Page ranges as people write them: `1-3,7,10-`."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterable
from dataclasses import dataclass

from cursive.errors import UsageError

OPEN_END = sys.maxsize


@dataclass(frozen=True)
class Selection:
    """Spans of page numbers, counted from 1, with both ends included."""

    spans: tuple[tuple[int, int], ...] = ((1, OPEN_END),)

    @staticmethod
    def of(pages: str | int | Iterable[int] | None) -> Selection:
        """From ranges in writing, one number or several; None is every page."""
        if pages is None:
            return Selection()
        if isinstance(pages, Iterable) and not isinstance(pages, str):
            pages = ",".join(map(str, pages))
        text = str(pages)
        return Selection(tuple(_span(part.strip(), text) for part in re.split("[,،]", text)))

    @property
    def last(self) -> int:
        return max(last for _, last in self.spans)

    def __contains__(self, number: int) -> bool:
        return any(first <= number <= last for first, last in self.spans)


def _span(part: str, text: str) -> tuple[int, int]:
    match = re.fullmatch(r"(\d{0,9})\s*([-–]?)\s*(\d{0,9})", part)
    if match and (match[1] or match[3]) and (match[2] or not match[3]):
        first = int(match[1] or 1)
        last = int(match[3] or OPEN_END) if match[2] else first
        if 1 <= first <= last:
            return first, last
    raise UsageError(f"--pages {text}: not a range of pages. Count from 1, as in 1-3,7,10-.")
