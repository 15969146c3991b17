"""Join printed lines into running text, and undo the hyphens that only broke a word."""

import re
from collections import Counter
from collections.abc import Iterable

_LETTERS = "A-Za-zÀ-ÖØ-öø-ɏ"
_WORD = re.compile(f"[{_LETTERS}]+(?:[-‐][{_LETTERS}]+)*")
_HEAD = re.compile(f"([-‐]?)([{_LETTERS}]+)( ?)[-‐¬\u00ad]$")
_TAIL = re.compile(f"([{_LETTERS}]+)([-‐][{_LETTERS}])?")
_CLOSED_DASH = re.compile(f"[{_LETTERS}0-9,.!?][-‐–—]+$")
_OPENING_DASH = re.compile(f"—[{_LETTERS}]")
_COMPOUND = re.compile(
    r"(?:twen|thir|for|fif|six|seven|eigh|nine)ty-\w+|self-(?!ish|less|hood)\w+|well-(?!ness)\w+"
    r"|half-(?!way|pen)\w+"
)
_SUSPENDED = re.compile(r"(?:and|or|to) \w+-\w")  # As in "pre- and post-war".
LONGEST_WORD = 60


def is_broken(line: str) -> bool:
    """Whether `line` ends in a Latin word and a hyphen."""
    head = _HEAD.search(line[-LONGEST_WORD:])
    return bool(head and not head[3])


class Joiner:
    """Knows how a book spells its words where they are not broken."""

    def __init__(self, lines: Iterable[str]) -> None:
        self._seen: Counter[str] = Counter()
        for line in lines:
            for word in _WORD.findall(line.lower()):
                parts = re.split("[-‐]", word)
                self._seen.update([*parts, *map("{}-{}".format, parts, parts[1:])])

    def join(self, lines: Iterable[str]) -> str:
        """The lines as one.

        >>> Joiner(["a far-off land"]).join(["so far-", "off a coun-", "try"])
        'so far-off a country'
        """
        parts: list[str] = []
        for line in lines:
            if parts:
                parts[-1] = self._before(parts[-1], line)
            parts.append(line.replace("\t", " "))
        return "".join(parts)

    def _before(self, above: str, line: str) -> str:
        """`above` as it must end for `line` to follow it."""
        head, tail = _HEAD.search(above[-LONGEST_WORD:]), _TAIL.match(line)
        if not (head and tail):
            is_closed = _CLOSED_DASH.search(above[-4:]) or _OPENING_DASH.match(line)
            return above if is_closed else above + " "
        first, second = head[2].lower(), tail[1].lower()
        solid, hyphened = self._seen[first + second], self._seen[f"{first}-{second}"]
        if head[3]:  # A dash, unless the space before it was misread.
            return above[:-2] if solid and tail[1].islower() else above + " "
        if solid != hyphened:
            return above[:-1] + "-" * (hyphened > solid)
        if _SUSPENDED.match(line):
            return above + " "
        is_name = tail[1][0].isupper() and not (head[2] + tail[1]).isupper()
        # Printers break a compound only at its own hyphens, and leave no letter alone.
        is_compound = head[1] or tail[2] or len(first) < 2 or _COMPOUND.match(f"{first}-{second}")
        return above[:-1] + "-" * bool(is_name or is_compound)
