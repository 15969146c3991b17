"""Set a line of text in both directions, and note where each character went."""

import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise

import cv2
import numpy as np
from numpy.typing import NDArray

from cursive.errors import InputError
from cursive.rendering.typeface import Coverage, Placed, Typeface
from cursive.script.alphabet import HALF_SPACE, JOINER, JOINS_BACKWARD, JOINS_BOTH_SIDES
from cursive.script.bidi import display_order, embedding_levels

Spans = NDArray[np.float64]

MARGIN = 2  # pixels
SMALL = 0.7  # the scale under which type is cut heavier, or its hairlines would not print
SIGNS_OF_ANY_SIZE = frozenset(["digit", *".:،؛؟!«»*-"])
_STACKED = re.compile(r"(?:^|(?<=[اأإآدذرزو]))[بتثنيیلمفقسشصهكک](?=[جحخچم])")


@dataclass(frozen=True)
class Drawing:
    """A set line. `spans[i]` is the left and right column of the text's character i."""

    coverage: Coverage
    baseline: int
    spans: Spans


@dataclass(frozen=True)
class Style:
    """A compositor's habits, with lengths in pixels. The default is the font's own setting."""

    space: float | None = None
    space_jitter: float = 0.0  # the standard deviation of a space's logarithm
    gap: float = 0.0  # the most that is added between letters that do not join
    overlap: float = 0.0  # the most that is taken from between them, and from spaces
    crack: float = 0.0  # the most that joined letters are pulled apart, as in metal type
    wobble: float = 0.0  # the standard deviation of a letter's height above the baseline
    mark_jitter: float = 0.0  # that of a mark's place
    raised: Collection[int] = ()  # the characters that are set as a superscript
    raised_scale: float = 0.65
    raised_by: float = 0.0
    sign_scale: float = 1.0
    round_quotes: bool = False  # set « and » as pairs of small round brackets
    stack: float = 0.0  # how high a first letter is set on top of a following jeem or meem
    borrow_signs: bool = False  # take all but Arabic letters from the last face that has them
    features: Mapping[str, bool] = field(default_factory=dict)


def typeset(
    text: str,
    faces: Sequence[Typeface],
    rtl: bool,
    style: Style | None = None,
    rng: np.random.Generator | None = None,
) -> Drawing:
    """Draw `text`, each word or sign in the first of `faces` that has all of it."""
    style, rng = style or Style(), rng or np.random.default_rng(0)
    levels = embedding_levels(text, rtl)
    spans = np.zeros((len(text), 2))
    stamps: list[tuple[Coverage, int, int]] = []
    pen = 0.0

    def run_of(i: int) -> tuple[str, int, bool]:
        return _kind(text[i]), levels[i], i in style.raised

    for (kind, level, raised), members in groupby(display_order(text, rtl), run_of):
        indices = sorted(members)
        run = "".join(text[i] for i in indices)
        if kind == " ":
            own = faces[0].shape(" ", rtl)[0].advance
            space = own if style.space is None else style.space
            width = len(run) * space * np.exp(style.space_jitter * rng.normal())
            width -= style.overlap * rng.random() if style.overlap else 0
            spans[indices] = pen, pen + width
            pen += width
            continue
        choice = faces[::-1] if style.borrow_signs and rtl and kind != "arabic" else faces
        face = next((face for face in choice if face.covers(run)), None)
        if face is None:
            raise InputError(f"{faces[0].path}: the font cannot draw {run!r}.")
        scale, rise = (style.raised_scale, style.raised_by) if raised else (1.0, 0.0)
        if kind in SIGNS_OF_ANY_SIZE:
            scale *= style.sign_scale
        if style.round_quotes and run in ("«", "»") and face.covers("()"):
            run, scale = "((" if run == "«" else "))", 0.45 * scale
        run_stamps, run_spans, width = _set_run(run, face, level % 2 == 1, scale, rise, style, rng)
        stamps += [(coverage, round(pen) + x, y) for coverage, x, y in run_stamps]
        spans[indices] = pen + (run_spans if len(indices) > 1 else np.array([0, width]))
        pen += width
    return _print(stamps, spans)


def _kind(character: str) -> str:
    """Characters of one kind are shaped together."""
    category = unicodedata.category(character)
    if category[0] in "LM" or character in (HALF_SPACE, JOINER):
        return "latin" if character < "\u0300" else "arabic"
    return "digit" if category == "Nd" else character


def _set_run(
    run: str,
    face: Typeface,
    rtl: bool,
    scale: float,
    rise: float,
    style: Style,
    rng: np.random.Generator,
) -> tuple[list[tuple[Coverage, int, int]], Spans, float]:
    """The run's bitmaps with their top left corners, its characters' spans, and its width."""
    shaped = face.shape(run, rtl, style.features)
    letters = [i for i, character in enumerate(run) if not unicodedata.combining(character)]
    loose = {
        after if not rtl else before
        for before, after in pairwise(letters)
        if not (run[before] in JOINS_BOTH_SIDES and run[after] in JOINS_BACKWARD)
    }
    perched = {match.start() for match in _STACKED.finditer(run)} if style.stack else set()
    extents: dict[int, tuple[float, float]] = {}
    stamps, shift = [], 0.0
    for cluster, group in groupby(shaped, lambda placed: placed.cluster):
        glyphs = list(group)
        is_letter = cluster in letters
        if is_letter:
            shift += (style.gap if cluster in loose else style.crack) * rng.random() ** 2
            if cluster in loose and style.overlap:
                shift -= style.overlap * rng.random() ** 2
        lift = rise + style.wobble * rng.normal()
        if cluster in perched and cluster + 1 in extents and _is_plain(glyphs, run[cluster], face):
            below = extents[cluster + 1]
            shift -= min(glyphs[-1].advance, 0.8 * (below[1] - below[0])) * rng.uniform(0.6, 1)
            lift += style.stack
        for placed in glyphs:
            coverage, left, top = face.bitmap(placed.glyph)
            if not coverage.size:
                continue
            x, y = (placed.x + shift + left) * scale, -(placed.y + top) * scale - lift
            if not is_letter:
                x, y = (x, y) + style.mark_jitter * rng.normal(size=2)
            if scale != 1:
                size = [max(1, round(side * scale)) for side in coverage.shape[::-1]]
                coverage = cv2.resize(coverage, size, interpolation=cv2.INTER_AREA).view(np.uint8)
                if scale < SMALL:
                    coverage = cv2.add(coverage, coverage).view(np.uint8)
            stamps.append((coverage, round(x), round(y)))
        if is_letter:
            widest = max(glyphs, key=lambda placed: placed.advance)
            extents[cluster] = widest.x + shift, widest.x + shift + widest.advance
    width = sum(placed.advance for placed in shaped) + shift
    return stamps, scale * _share_out(extents, letters, len(run), rtl), scale * width


def _is_plain(glyphs: Sequence[Placed], letter: str, face: Typeface) -> bool:
    """Whether `glyphs` are the letter's ordinary initial form, and not part of a ligature."""
    ordinary = face.shape(f"{letter}د", rtl=True)[-1]
    return (glyphs[-1].glyph, glyphs[-1].y) == (ordinary.glyph, ordinary.y)


def _share_out(
    extents: Mapping[int, tuple[float, float]], letters: Sequence[int], count: int, rtl: bool
) -> Spans:
    """Give the letters of a ligature equal parts of its width."""
    spans = np.zeros((count, 2))
    starts = sorted(extents)
    for start, stop in zip(starts, [*starts[1:], count], strict=False):
        left, right = spans[start:stop] = extents[start]
        inside = [i for i in letters if start <= i < stop] if stop > start + 1 else []
        for place, i in enumerate(inside[::-1] if rtl else inside):
            part = (right - left) / len(inside)
            spans[i] = left + place * part, left + (place + 1) * part
    return spans


def _print(stamps: Sequence[tuple[Coverage, int, int]], spans: Spans) -> Drawing:
    left = min((x for _, x, _ in stamps), default=0) - MARGIN
    top = min((y for _, _, y in stamps), default=0) - MARGIN
    right = max((x + ink.shape[1] for ink, x, _ in stamps), default=0) + MARGIN
    bottom = max((y + ink.shape[0] for ink, _, y in stamps), default=0) + MARGIN
    sheet = np.zeros((bottom - top, right - left), np.uint8)
    for ink, x, y in stamps:
        under = sheet[y - top : y - top + ink.shape[0], x - left : x - left + ink.shape[1]]
        cv2.add(under, ink, dst=under)
    return Drawing(sheet, -top, spans - left)
