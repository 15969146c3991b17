"""Set a line of text in both directions, and note where each character went."""

import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import groupby, pairwise
from math import copysign, floor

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
ARABIC_SIGNS = ".:!()[]«»/-*ﷺ﴾﴿"  # which an Arabic face draws to suit its letters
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
    dot_jitter: float = 0.0  # the standard deviation of the place of a letter's dots
    dot_scale: float = 1.0
    mark_rise: float = 0.0  # how much farther from the baseline vowel marks stand
    comma_rise: float = 0.0  # how high the Arabic comma stands
    tracking: float = 0.0  # what is added between all Latin letters, and between all digits
    small_capitals: float = 1.0  # the scale of Latin letters after a word's first
    latin: Typeface | None = None  # the face for Latin letters and digits, and for their signs
    latin_scale: float = 1.0
    numerals: Typeface | None = None  # the face for Arabic and Persian digits
    lang: str = ""  # whose variants of the digits are taken
    dot_loss: float = 0.0  # the share of the letters' dots that do not print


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
        is_latin = kind not in ("arabic", *ARABIC_SIGNS) and not "\u0600" <= run[0] <= "\u06ff"
        own_face = style.latin if is_latin else style.numerals if kind == "digit" else None
        face = next((face for face in (own_face, *choice) if face and face.covers(run)), None)
        if face is None:
            raise InputError(f"{faces[0].path}: the font cannot draw {run!r}.")
        scale, rise = (style.raised_scale, style.raised_by) if raised else (1.0, 0.0)
        scale *= style.latin_scale if is_latin else 1
        rise += style.comma_rise * (kind == "،")
        if kind in SIGNS_OF_ANY_SIZE:
            scale *= style.sign_scale
        if style.round_quotes and run in ("«", "»") and face.covers("()"):
            run, scale = "((" if run == "«" else "))", 0.45 * scale
        run_stamps, run_spans, width = _set_run(run, face, level % 2 == 1, scale, rise, style, rng)
        stamps += [(coverage, round(pen) + x, y) for coverage, x, y in run_stamps]
        spans[indices] = pen + (run_spans if len(indices) > 1 else np.array([0, width]))
        pen += width
    return _print(stamps, spans)


@cache
def _kind(character: str) -> str:
    """Characters of one kind are shaped together."""
    category = unicodedata.category(character)
    if category[0] in "LM" or character in (HALF_SPACE, JOINER):
        is_arabic = "\u0600" <= character <= "\u08ff" or character > "\u2000"
        return "arabic" if is_arabic else "latin"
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
    shaped = face.shape(run, rtl, style.features, style.lang if run.isdigit() else "")
    letters = [i for i, character in enumerate(run) if not unicodedata.combining(character)]
    loose = {
        after if not rtl else before
        for before, after in pairwise(letters)
        if not (run[before] in JOINS_BOTH_SIDES and run[after] in JOINS_BACKWARD)
    }
    perched = {match.start() for match in _STACKED.finditer(run)} if style.stack else set()
    extents: dict[int, tuple[float, float]] = {}
    stamps, shift = [], 0.0
    luck = iter(rng.random(2 * len(shaped)).tolist())
    error = iter(rng.standard_normal(5 * len(shaped)).tolist())
    for cluster, group in groupby(shaped, lambda placed: placed.cluster):
        glyphs = list(group)
        is_letter = cluster in letters
        if is_letter:
            shift += (style.gap if cluster in loose else style.crack) * next(luck) ** 2
            if cluster in loose:
                shift += style.tracking * (not rtl) - style.overlap * next(luck) ** 2
        lift = rise + style.wobble * next(error)
        if cluster in perched and cluster + 1 in extents and _is_plain(glyphs, run[cluster], face):
            below = extents[cluster + 1]
            shift -= min(glyphs[-1].advance, 0.8 * (below[1] - below[0])) * rng.uniform(0.6, 1)
            lift += style.stack
        tall = style.small_capitals if cluster and run.isupper() else 1
        for placed in glyphs:
            parts = face.parts(placed.glyph) if style.dot_jitter else (face.bitmap(placed.glyph),)
            for is_dot, (coverage, left, top) in enumerate(parts):
                if not coverage.size:
                    continue
                rows, columns = coverage.shape
                x = (placed.x + shift + left + columns / 2) * scale
                y = (rows / 2 - placed.y - top) * scale * tall - lift
                size = scale
                if not is_letter:
                    x += style.mark_jitter * next(error)
                    y += style.mark_jitter * next(error) + copysign(style.mark_rise, y)
                elif is_dot or (not placed.advance and rows * columns < face.size**2 / 12):
                    if style.dot_loss and rng.random() < style.dot_loss:
                        continue
                    x += style.dot_jitter * next(error)
                    y += 0.7 * style.dot_jitter * next(error)
                    size *= style.dot_scale
                if size != 1 or tall != 1:
                    columns, rows = max(1, round(columns * size)), max(1, round(rows * size * tall))
                    how = cv2.INTER_AREA if size < SMALL else cv2.INTER_LINEAR
                    coverage = cv2.resize(coverage, (columns, rows), interpolation=how).view("u1")
                    if scale < SMALL:
                        coverage = cv2.addWeighted(coverage, 1, coverage, 0.5, 0).view(np.uint8)
                stamps.append((coverage, floor(x - columns / 2 + 0.5), floor(y - rows / 2 + 0.5)))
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
