"""Find one misreading throughout a book, and correct the places that a person has approved."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate

from cursive.document import Box
from cursive.errors import UsageError
from cursive.proof.actions import Conflict, LineEdit, edit_lines
from cursive.proof.book import Book, Proof
from cursive.proof.sheet import Line
from cursive.script.alphabet import HALF_SPACE, VOWEL_MARKS

_IN_WORD = f"[\\w{VOWEL_MARKS}\u0653-\u0655{HALF_SPACE}]"


@dataclass(frozen=True)
class Place:
    """Character `start` of a line at `version`, on the page with index `page`."""

    page: int
    id: str
    version: int
    start: int


@dataclass(frozen=True)
class Occurrence:
    """`area` holds its words on the upright page. `before` and `after` are the rest of its line."""

    place: Place
    area: Box
    before: str
    after: str
    rtl: bool


def without_shared_signs(wrong: str, right: str) -> tuple[str, str]:
    """A correction without the stops and brackets that stand around it either way.

    >>> without_shared_signs("(tbe),", "(the),")
    ('tbe', 'the')
    """
    for end, rest in (0, slice(1, None)), (-1, slice(None, -1)):
        while len(wrong) > 1 and right and wrong[end] == right[end]:
            if not unicodedata.category(wrong[end]).startswith("P"):
                break
            wrong, right = wrong[rest], right[rest]
    return wrong, right


def find(book: Book, wrong: str, inside_words: bool = False) -> Iterator[Occurrence]:
    """Where `wrong` stands on the pages read so far, but for what a person has vouched for."""
    if not wrong.strip():
        raise UsageError("Give the misreading to look for.")
    pattern = re.escape(wrong)
    if not inside_words:
        pattern = f"(?<!{_IN_WORD})" * bool(re.match(_IN_WORD, wrong[0])) + pattern
        pattern += f"(?!{_IN_WORD})" * bool(re.match(_IN_WORD, wrong[-1]))
    with book.lock:
        edited = book.edits.pages()
    for index in sorted(book.tallies.copy()):
        key = book.leaves[index].key
        with book.lock:
            proof = (
                book.stored(index) if key in edited or book.readings.may_hold(key, wrong) else None
            )
        if proof:
            for line in proof.sheet.in_order():
                yield from () if line.checked else _in_line(proof, index, line, pattern)


def _in_line(proof: Proof, index: int, line: Line, pattern: str) -> Iterator[Occurrence]:
    text = line.text
    for match in re.finditer(pattern, text):
        ends = accumulate(len(word.text) + 1 for word in line.words)
        words = [
            word
            for word, end in zip(line.words, ends, strict=True)
            if end - 1 > match.start() and end - 1 - len(word.text) < match.end()
        ]
        if not all(word.settled for word in words):
            area = Box.around(proof.sheet.upright.area_of(word.box) for word in words)
            yield Occurrence(
                Place(index, line.id, proof.versions.get(line.id, 0), match.start()),
                Box(area.left, line.area.top, area.right, line.area.bottom),
                text[: match.start()],
                text[match.end() :],
                line.rtl,
            )


def correct(book: Book, wrong: str, right: str, places: Sequence[Place]) -> None:
    """Put `right` for `wrong` in all these places, as one edit."""
    starts: defaultdict[int, dict[tuple[str, int], set[int]]] = defaultdict(dict)
    for place in places:
        starts[place.page].setdefault((place.id, place.version), set()).add(place.start)
    with book.lock:
        edits = defaultdict(list)
        for index, lines in starts.items():
            proof = book.stored(index)
            for (id, version), own in lines.items():
                text = proof.sheet.lines[id].text if proof and id in proof.sheet.lines else ""
                for start in sorted(own, reverse=True):
                    if not text.startswith(wrong, start):
                        raise Conflict("Some of these words have changed. Look at them again.")
                    text = text[:start] + right + text[start + len(wrong) :]
                edits[index].append(LineEdit(id, version, text))
        edit_lines(book, edits, f"correcting {len(places)} of the same misreading")
