"""Find the places in a page's text that call its footnotes."""

import html
import re
from collections.abc import Iterator
from statistics import median
from typing import NamedTuple

from cursive.document import Block, Line, Page
from cursive.writers.markup import escape

CALL = re.compile("\x02([0-9]+)\x03")
"""A call and its note's number. No user's text holds these control characters."""

UPRIGHT = 10  # degrees, within which boxes show that a word is raised

_UNCALLING = ("footnote", "header", "footer", "picture", "contents")
_SIGN = r"\d{1,3}|[*†‡]+"
_LETTER = r"(?:[^\W\d_]|[\u064b-\u0652])"
# From the surest form to the least: (12), then word12 or word.12, then a raised word.
_BRACKETED = re.compile(rf" ?[(\[] ?({_SIGN}) ?[)\]]")
_ATTACHED = re.compile(
    rf"(?:(?<={_LETTER})|(?<={_LETTER}[.,;:!?،؛؟۔»”’\")]))({_SIGN})(?!\w|[.,/٫]\d)"
)
_ALONE = re.compile(rf" ({_SIGN})(?=[.,;:،؛۔]?(?: |$))")


class _Candidate(NamedTuple):
    doubt: int
    line: int
    start: int
    stop: int
    label: str


def legal(text: str) -> str:
    """`text` without the characters that XML forbids, of which a call has two."""
    return html.unescape(escape(text))


def call(number: int) -> str:
    return f"\x02{number}\x03"


def label_of(marker: str) -> str:
    """The number or sign in a marker, whatever its digits and brackets.

    >>> label_of("(۱۲)"), label_of("**")
    ('12', '**')
    """
    found = re.search(_SIGN, marker)
    return "" if found is None else str(int(found[0])) if found[0].isdecimal() else found[0]


def printed_lines(page: Page) -> dict[int, str]:
    """Each line's text by its `id`. A call's number is its note's place in `page.structure`."""
    blocks = page.structure
    texts = {id(line): _printed(line, block) for block in blocks for line in block.lines}
    lines = [line for block in blocks if block.kind not in _UNCALLING for line in block.lines]
    free = [
        candidate
        for index, line in enumerate(lines)
        for candidate in _candidates(index, line, texts[id(line)], abs(page.angle) < UPRIGHT)
    ]
    taken: list[tuple[_Candidate, int]] = []
    for number, block in enumerate(blocks):
        if block.kind != "footnote" or not block.text.strip():
            continue
        if rivals := [each for each in free if each.label == label_of(block.marker)]:
            last = taken[-1][0][1:3] if taken else (0, 0)
            # Where notes have bare numbers, one in brackets is more likely a formula's or a step's.
            is_bare = not re.search(r"[()\[\]]", block.marker)
            best = min(rivals, key=lambda c: (c[1:3] < last, is_bare and c.doubt == 0, c))
            free = [c for c in free if c.line != best.line or not _overlap(c, best)]
            taken.append((best, number))
    for best, number in sorted(taken, key=lambda pair: -pair[0].start):
        text = texts[key := id(lines[best.line])]
        texts[key] = text[: best.start] + call(number) + text[best.stop :]
    return texts


def _overlap(one: _Candidate, other: _Candidate) -> bool:
    return one.start < other.stop and other.start < one.stop


def _printed(line: Line, block: Block) -> str:
    breaks = {*line.tabs, line.caesura if block.kind == "verse" else 0}
    words = (
        ("\t" if index in breaks else " ") + legal(" ".join(word.text.split()))
        for index, word in enumerate(line.words)
    )
    return "".join(words)[1:]


def _candidates(index: int, line: Line, text: str, upright: bool) -> Iterator[_Candidate]:
    for doubt, pattern in enumerate([_BRACKETED, _ATTACHED, _ALONE]):
        for found in pattern.finditer(text):
            place = len(text[: found.start(1)].split())
            if found.start() and (pattern is not _ALONE or (upright and _is_raised(line, place))):
                yield _Candidate(doubt, index, *found.span(), label_of(found[1]))


def _is_raised(line: Line, place: int) -> bool:
    """Whether a word ends above the middle of its neighbours."""
    words = line.words
    if not 0 < place < len(words):
        return False
    others = [*words[max(place - 2, 0) : place], *words[place + 1 : place + 3]]
    return words[place].box.bottom < median((w.box.top + w.box.bottom) / 2 for w in others) + 1
