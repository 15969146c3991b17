"""Logical order, display order and scan order: the one place where text is permuted.

Text is stored in logical order. On paper it stands in display order, left to right. A reader meets
it in scan order, from the side where the line begins, so that in a right-to-left line numbers and
Latin words arrive backwards.
"""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby
from unicodedata import bidirectional

_MIRRORED = str.maketrans("()[]{}«»<>", ")(][}{»«><")

# Patterns over one letter a character: L Latin, R Arabic; D a Latin, E a Persian and A an Arabic
# digit; c a separator such as a slash, s a hyphen or plus, t a percent or currency sign, and q
# an equals sign.
_CLASSES = {"L": "L", "R": "R", "AL": "R", "EN": "E", "AN": "A", "CS": "c", "ES": "s", "ET": "t"}
_OWN_KINDS = dict.fromkeys("0123456789", "D") | {"=": "q"}
_PHRASE = re.compile(r"(?:t?D[^RAE]*|E[Ec]* ?q ?)?L(?:[^RAE]*L)?D*")
_NUMBERS = re.compile(r"[EAD]+(?:c[EAD]+)*")
_LEADING_NUMBERS = re.compile(r"t*[ED]+(?:[cs][ED]+)*t*")
_ARABIC_LETTER = re.compile("[\u0621-\u064a\u0671-\u06d3\ufdfa]")
_LATIN_LETTER = re.compile("[A-Za-z\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u024f\u1e00-\u1eff]")
_STOPS = ".،؛؟!?:۔"
_ARABIC_PHRASE = re.compile(r"R(?:[^L]*R)?")


def embedding_levels(text: str, rtl: bool) -> list[int]:
    """Each character's level by the Unicode bidirectional algorithm; odd runs right to left."""
    classes = [bidirectional(character) for character in text]
    against = {"L", "EN", "AN"} if rtl else {"R", "AL", "AN"}
    if against.isdisjoint(classes):
        return [int(rtl)] * len(text)

    from bidi import algorithm

    storage = algorithm.get_empty_storage()
    storage["base_level"], storage["base_dir"] = int(rtl), "R" if rtl else "L"
    # The algorithm drops invisible characters, and wants no controls or unassigned ones.
    hidden = {"", "BN", "B", "S", "LRE", "RLE", "LRO", "RLO", "PDF", "LRI", "RLI", "FSI", "PDI"}
    shown = "".join("\u0300" if c in hidden else t for t, c in zip(text, classes, strict=True))
    algorithm.get_embedding_levels(shown, storage)
    algorithm.explicit_embed_and_overrides(storage, False)
    algorithm.resolve_weak_types(storage, False)
    algorithm.resolve_neutral_types(storage, False)
    algorithm.resolve_implicit_levels(storage, False)
    return [character["level"] for character in storage["chars"]]


def display_order(text: str, rtl: bool) -> list[int]:
    """The indices of `text` as its characters stand on paper, from left to right."""
    levels = embedding_levels(text, rtl)
    order = list(range(len(text)))
    for level in range(max(levels, default=0), 0, -1):
        is_deep = [own >= level for own in levels]
        runs = [(deep, list(run)) for deep, run in groupby(order, is_deep.__getitem__)]
        order = [i for deep, run in runs for i in (run[::-1] if deep else run)]
    return order


def mirror(text: str) -> str:
    """Swap opening and closing brackets, as right-to-left text is drawn."""
    return text.translate(_MIRRORED)


def to_scan_order(text: str, rtl: bool) -> list[tuple[int, str]]:
    """Each character's index and label, in the order in which a reader meets them.

    A bracket's label depends on its shape alone: it is what that shape means in the line's own
    direction.
    """
    levels = embedding_levels(text, rtl)
    order = display_order(text, rtl)
    return [
        (i, text[i] if levels[i] % 2 == rtl else mirror(text[i]))
        for i in (order[::-1] if rtl else order)
    ]


def to_logical_order(labels: Sequence[str], rtl: bool) -> list[tuple[int, str]]:
    """Each label's index and text in logical order: the inverse of `to_scan_order`.

    Several texts can look the same on paper. This takes the one in which a Latin phrase stays
    together with the Latin digits that follow it, and with a Persian number that it equals.

    >>> "".join(text for _, text in to_logical_order("ص ۲۱", rtl=True))
    'ص ۱۲'
    """
    kinds, ordered = "".join(map(_kind, labels)), list(enumerate(labels))
    for start, stop in _backward_runs(kinds) if rtl else _arabic_runs(kinds):
        ordered[start:stop] = [(i, mirror(label)) for i, label in ordered[start:stop][::-1]]
        for number in () if rtl else _NUMBERS.finditer(kinds[start:stop][::-1]):
            digits = slice(start + number.start(), start + number.end())
            ordered[digits] = ordered[digits][::-1]
    return ordered


@lru_cache(4096)
def _kind(label: str) -> str:
    return _OWN_KINDS.get(label[0]) or _CLASSES.get(bidirectional(label[0]), " ")


def from_display_order(shapes: Sequence[str], rtl: bool) -> str:
    """The text that stands on paper as `shapes` do, from left to right."""
    labels = [mirror(shape) for shape in shapes[::-1]] if rtl else shapes
    return "".join(text for _, text in to_logical_order(labels, rtl))


def direction_of_letters(text: str) -> bool | None:
    """Whether most of the letters in `text` run right to left, or None if it has none."""
    arabic, latin = len(_ARABIC_LETTER.findall(text)), len(_LATIN_LETTER.findall(text))
    return arabic >= latin if arabic or latin else None


def direction_of_line(shown: str, usual: bool) -> bool:
    """Whether a line in display order, on a page whose direction is `usual`, is right to left.

    It runs against its page if it has the other script at both ends and in most of its words, and
    its closing stop does not stand where the page's lines end.

    >>> direction_of_line("Read it.", usual=True), direction_of_line(".Python", usual=True)
    (False, True)
    """
    ways = [way for way in map(direction_of_letters, shown.split()) if way is not None]
    if not ways or usual in (ways[0], ways[-1]) or 3 * ways.count(usual) > len(ways):
        return usual
    end, start = (shown[0], shown[-1]) if usual else (shown[-1], shown[0])
    return usual if end in _STOPS and start not in _STOPS and len(ways) < 4 else not usual


def _backward_runs(kinds: str) -> list[tuple[int, int]]:
    """The stretches of a right-to-left line that are written from left to right."""
    runs: list[tuple[int, int]] = []
    if not kinds.strip("Rcstq "):
        return runs
    # Until the first Arabic letter, a hyphen or a percent sign belongs to the number beside it.
    first_letter = (kinds + "R").index("R")
    for pattern, stop in (_PHRASE, None), (_LEADING_NUMBERS, first_letter), (_NUMBERS, None):
        for match in pattern.finditer(kinds[:stop]):
            runs.append(match.span())
            kinds = kinds[: match.start()] + " " * len(match[0]) + kinds[match.end() :]
    return runs


def _arabic_runs(kinds: str) -> list[tuple[int, int]]:
    return [match.span() for match in _ARABIC_PHRASE.finditer(kinds)]
