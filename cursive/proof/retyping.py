"""From the text that a person typed for a line to words with boxes."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import accumulate, pairwise

from cursive.document import Box
from cursive.proof.sheet import Line, Word
from cursive.proof.upright import Upright, overlap
from cursive.script.bidi import display_order

SAME_WORD = 0.7  # the overlap from which two readings are of one word
ROOM = 0.5  # of its expected width, which a gap must have to take an inserted word

_WORD = re.compile(r"(\s*)(\S+)")
_UNWRITABLE = re.compile("[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\ud800-\udfff\ufeff\ufffe\uffff]")


def retyped(line: Line, read: Line, text: str, upright: Upright) -> Line:
    """`line` with this text. The words that change are settled, and those beside a removed one.

    Boxes come from `read`, the machine's reading, so they do not drift as a person types on.
    """
    typed = _WORD.findall(unicodedata.normalize("NFC", _UNWRITABLE.sub("", text)))
    texts = [word for _, word in typed]
    boxes = _boxes(replace(read, rtl=line.rtl), texts, upright)
    words = [Word(word, box, settled=True) for word, box in zip(texts, boxes, strict=True)]
    beside_removed = set()
    for tag, old, new in _differences(line.words, texts):
        if tag == "equal":
            for i, word in zip(new, line.words[old.start : old.stop], strict=True):
                words[i] = replace(word, box=boxes[i])
        elif tag == "delete":
            beside_removed |= {new.start - 1, new.start}
    return replace(
        line,
        words=tuple(
            replace(word, settled=word.settled or i in beside_removed, tab=i > 0 and "\t" in gap)
            for i, (word, (gap, _)) in enumerate(zip(words, typed, strict=True))
        ),
    )


def refreshed(line: Line, read: Line) -> Line:
    """`line` with the latest reading of each word that nobody has settled or checked."""

    def latest(word: Word) -> Word:
        same = (new for new in read.words if overlap(new.box, word.box) > SAME_WORD)
        return word if word.settled else replace(next(same, word), tab=word.tab)

    return line if line.checked else replace(line, words=tuple(map(latest, line.words)))


def corrections(read: Line, line: Line) -> Iterator[tuple[str, str, range]]:
    """Each stretch that was read one way and now stands another, with its words' indices."""
    texts = [word.text for word in line.words]
    for tag, old, new in _differences(read.words, texts):
        if tag == "replace":
            wrong = [read.words[i].text for i in old]
            if len(old) == len(new):
                yield from ((w, texts[i], range(i, i + 1)) for w, i in zip(wrong, new, strict=True))
            else:
                yield " ".join(wrong), " ".join(texts[new.start : new.stop]), new


def _differences(words: Sequence[Word], texts: Sequence[str]) -> list[tuple[str, range, range]]:
    steps = SequenceMatcher(None, [word.text for word in words], texts, autojunk=False)
    return [(tag, range(a, b), range(c, d)) for tag, a, b, c, d in steps.get_opcodes()]


def _boxes(read: Line, texts: list[str], upright: Upright) -> list[Box]:
    if not read.words:
        return [upright.on_page(area) for area in _divided(read.area, texts, read.rtl)]
    areas = [upright.area_of(word.box) for word in read.words]
    boxes: dict[int, Box] = {}
    crowded = []
    for tag, old, new in _differences(read.words, texts):
        own = texts[new.start : new.stop]
        if len(old) == len(new):
            boxes |= {i: read.words[j].box for i, j in zip(new, old, strict=True)}
        elif tag != "delete":
            room = Box.around(areas[i] for i in old) if old else _gap(read, areas, old.start, own)
            if room is None or not upright.box.left <= room.left < room.right <= upright.box.right:
                crowded.append(new)
            else:
                boxes |= zip(new, map(upright.on_page, _divided(room, own, read.rtl)), strict=True)
    for new in crowded:  # With no gap of their own, inserted words share their neighbour's box.
        host = new.start - 1 if new.start else new.stop
        both = sorted([host, *new])
        parts = _divided(upright.area_of(boxes[host]), [texts[i] for i in both], read.rtl)
        boxes |= zip(both, map(upright.on_page, parts), strict=True)
    return [boxes[i] for i in range(len(texts))]


def _gap(read: Line, areas: list[Box], place: int, texts: list[str]) -> Box | None:
    """Free paper for `texts`, which go before word `place`: between two words, or past an end."""
    letter = sum(area.width for area in areas) / sum(_width(word.text) for word in read.words)
    wanted = letter * _width(" ".join(texts))
    if 0 < place < len(areas):
        first, second = sorted(areas[place - 1 : place + 1])
        left, right = first.right + letter / 2, second.left - letter / 2
        if right - left < ROOM * wanted:
            return None
    elif (place == 0) == read.rtl:
        left = max(area.right for area in areas) + letter / 2
        right = left + wanted
    else:
        right = min(area.left for area in areas) - letter / 2
        left = right - wanted
    beside = Box.around(areas[max(place - 1, 0) : place + 1])
    return Box(round(left), beside.top, round(right), beside.bottom)


def _divided(area: Box, texts: Sequence[str], rtl: bool) -> list[Box]:
    """A part of `area` for each text by its length, in the order in which they are printed."""
    owners = [owner for i, text in enumerate(texts) for owner in [*[i] * len(text), -1]]
    shown = (owners[i] for i in display_order(" ".join(texts), rtl))
    order = list(dict.fromkeys(owner for owner in shown if owner >= 0))
    ends = [0, *accumulate(_width(texts[i]) + 1 for i in order)]
    unit = area.width / max(ends[-1] - 1, 1)
    parts = {}
    for i, (start, stop) in zip(order, pairwise(ends), strict=True):
        left, right = (area.left + round(unit * x) for x in (start, stop - 1))
        parts[i] = Box(left, area.top, max(right, left + 1), area.bottom)
    return [parts[i] for i in range(len(texts))]


def _width(text: str) -> int:
    """In letters. Vowel marks and half-spaces take no room."""
    return max(sum(unicodedata.category(c) not in ("Mn", "Cf") for c in text), 1)
