"""Cut examples of every letter in every form from short words drawn in a font."""

import random
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby, product
from pathlib import Path

import cv2
import numpy as np

from cursive.classic.baseline import find_baseline
from cursive.classic.prototypes import Specimen
from cursive.classic.windows import (
    ALEF,
    BASELINE_ROW,
    CORE_HEIGHT,
    STRIP_ROWS,
    bit_planes,
    ink_span,
    windows,
)
from cursive.errors import InputError
from cursive.imaging import Coverage
from cursive.rendering.typeface import Placed, Typeface
from cursive.rendering.typeset import typeset
from cursive.script.alphabet import (
    JOINS_BACKWARD,
    JOINS_BOTH_SIDES,
    KASHIDA,
    Alphabet,
    joining_forms,
)

OVERSAMPLING = 3  # words are drawn this much larger than a strip, and reduced
MARGIN = 2 * ALEF  # columns of a strip, for strokes that overhang
EXAMPLES = 7  # of each shape, between different neighbours
STACKED = 0.18 * ALEF  # a letter with fewer columns to itself is one shape with its neighbour
ALEFS = "اأإآ"
ONLY_AT_THE_END = "ىں"
STACKING = "لبم", "دیيهمرن"  # the first and last letters of the commonest ligatures of three
BASELINE_TEXT = {True: "من به سمت خانه مسجد شهر رفتم", False: "the same main line"}


def draw_specimens(font: Path, alphabet: Alphabet) -> list[list[Specimen]]:
    """The examples of each shape that `font` gives to the letters, digits and signs it has."""
    face = Typeface.with_height(font, ALEF * OVERSAMPLING, "ا" if alphabet.rtl else "l")
    letters = list(filter(face.covers, alphabet.letters))
    if 2 * len(letters) < len(alphabet.letters) or not face.covers(BASELINE_TEXT[alphabet.rtl]):
        raise InputError(f"{font}: the font lacks the {alphabet.name} letters. Give another font.")
    line = typeset(BASELINE_TEXT[alphabet.rtl], [face], alphabet.rtl)
    found = find_baseline(line.coverage > 127, joined=alphabet.rtl)
    drop = line.baseline - found.row - found.slope * line.coverage.shape[1] / 2

    shapes: dict[tuple, list[Specimen]] = defaultdict(list)
    for word in filter(face.covers, _words(letters, alphabet)):
        glyphs = face.shape(word, alphabet.rtl)
        forms = joining_forms(word)
        strip = None
        pen = MARGIN + _advance(glyphs)
        for start, stop, group in _letters(word, glyphs, face):
            right, pen = pen, pen - _advance(group)
            joins = forms[start] in ("medial", "final"), forms[stop - 1] in ("medial", "initial")
            outlines = tuple((g.glyph, round(g.y / OVERSAMPLING / 3)) for g in group)
            examples = shapes[word[start:stop], joins, outlines]
            if len(examples) < EXAMPLES:
                strip = _draw(face, glyphs, drop) if strip is None else strip
                examples.extend(_cut(strip, word[start:stop], joins, pen, right))
    return [examples for examples in shapes.values() if examples]


def _words(letters: Sequence[str], alphabet: Alphabet) -> list[str]:
    """Runs of up to three joined letters, in an order that gives each letter varied neighbours."""
    firsts = [c for c in letters if c in JOINS_BOTH_SIDES and c not in ONLY_AT_THE_END]
    lasts = [c for c in letters if c in JOINS_BACKWARD]
    patterns = [
        (firsts, lasts),
        ("ب", firsts, lasts),
        (firsts, firsts, "ا"),
        (STACKING[0], firsts, [c for c in STACKING[1] if c in letters]),
    ]
    words = ["".join(word) for pattern in patterns for word in product(*pattern)]
    random.Random(0).shuffle(words)
    stretched = [f"ب{KASHIDA}ا"] if firsts else []
    return [*letters, *alphabet.digits, *alphabet.punctuation, *stretched, *words]


def _advance(glyphs: Sequence[Placed]) -> float:
    return sum(glyph.advance for glyph in glyphs) / OVERSAMPLING


def _letters(
    word: str, glyphs: Sequence[Placed], face: Typeface
) -> Iterator[tuple[int, int, list[Placed]]]:
    """The slices of `word` that a vertical cut can part, from right to left, with their glyphs."""
    starts: list[int] = []
    groups: list[list[Placed]] = []
    for start, cluster in groupby(reversed(glyphs), lambda glyph: glyph.cluster):
        group = list(cluster)
        lam_alef = word[start] in ALEFS and word[:start].endswith("ل")
        if groups and (lam_alef or _stacked(groups[-1], group, face)):
            groups[-1] += group
        else:
            starts.append(start)
            groups.append(group)
    return zip(starts, [*starts[1:], len(word)], groups, strict=True)


def _stacked(first: Sequence[Placed], second: Sequence[Placed], face: Typeface) -> bool:
    """Whether one of two joined letters stands on the other, so that no vertical cut parts them."""
    coverage, left, top = face.bitmap(second[0].glyph)
    core = coverage[max(0, round(top + second[0].y - CORE_HEIGHT * OVERSAMPLING)) :]
    reach = second[0].x + left + max(np.flatnonzero(core.any(axis=0)), default=0)
    own = (max(glyph.x + glyph.advance for glyph in first) - reach) / OVERSAMPLING
    return min(own, _advance(first), _advance(second)) < STACKED


def _draw(face: Typeface, glyphs: Sequence[Placed], drop: float) -> Coverage:
    """The word on a strip, from column MARGIN, and `drop` below the strip's baseline."""
    columns = round(_advance(glyphs)) + 2 * MARGIN
    sheet = np.zeros((STRIP_ROWS * OVERSAMPLING, columns * OVERSAMPLING), np.uint8)
    for glyph in glyphs:
        coverage, left, top = face.bitmap(glyph.glyph)
        if coverage.size:
            x = round(MARGIN * OVERSAMPLING + glyph.x + left)
            y = round(BASELINE_ROW * OVERSAMPLING + drop - glyph.y - top)
            placing = np.array([[1.0, 0, x], [0, 1, y]])
            placed = cv2.warpAffine(coverage, placing, sheet.shape[::-1], flags=cv2.INTER_NEAREST)
            np.maximum(sheet, placed, out=sheet)
    reduced = cv2.resize(sheet, (columns, STRIP_ROWS), interpolation=cv2.INTER_AREA)
    return reduced.astype(np.float32) / np.float32(255)


def _cut(
    strip: Coverage, text: str, joins: tuple[bool, bool], pen_left: float, pen_right: float
) -> Iterator[Specimen]:
    """Cut where the font joins the letter, or else where its ink ends; nothing if it has none."""
    ink_left, ink_right = ink_span(strip) or (0, 0)
    right = round(pen_right) if joins[0] else ink_right
    left = round(pen_left) if joins[1] else ink_left
    if ink_right and right - left >= 2:
        bits = windows(bit_planes(strip), [left], [right])[0]
        yield Specimen(text, joins, bits, right - left, (pen_right - right, left - pen_left))
