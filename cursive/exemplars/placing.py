"""Find the baseline in images of single letters, which are all at one scale."""

import unicodedata
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from PIL import ImageFont

from cursive.dejavu import default_font
from cursive.document import Box, Ink
from cursive.imaging import crop, ink_box, runs
from cursive.script.alphabet import KASHIDA
from cursive.script.forms import FORM_NAMES, LetterForm

EM = 100  # pixels, in the reference font
DOUBT = 0.15 * EM  # how far a letter may lie from its place in that font
AGREEMENT = 0.05 * EM  # baselines that mostly differ by less are one
JOINT = 0.15  # of a letter's width, at the side where it is joined


class Placed(NamedTuple):
    """A letter without its margins, and the row of `ink` that lies on the baseline."""

    form: LetterForm
    ink: Ink
    baseline: int


def place_letters(letters: Sequence[tuple[LetterForm, Ink]]) -> list[Placed]:
    """Images of one height share a baseline, if they were all cut at the same rows of their lines.

    Otherwise a letter stands on its joining stroke, or where it does in DejaVu Sans.
    """
    boxes = [ink_box(ink) for _, ink in letters]
    models = [_reference(form) for form, _ in letters]
    scale = np.median([b.height / max(m.height, 1) for b, m in zip(boxes, models, strict=True)])
    rows = []
    for (form, ink), box, model in zip(letters, boxes, models, strict=True):
        row = (box.top + box.bottom - scale * (model.top + model.bottom)) / 2
        if form.joins_left or form.joins_right:
            row = _joint(ink[:, box.left : box.right], form, row, scale * DOUBT)
        rows.append(row)
    usual = np.median(rows)
    if (
        len({len(ink) for _, ink in letters}) == 1
        and np.median(abs(rows - usual)) < scale * AGREEMENT
    ):
        rows = [usual] * len(rows)
    return [
        Placed(form, crop(ink, box), int(np.floor(row)) - box.top)
        for (form, ink), box, row in zip(letters, boxes, rows, strict=True)
    ]


def _joint(ink: Ink, form: LetterForm, guess: float, doubt: float) -> float:
    """The middle of the stroke that leaves the letter's joined side nearest to the row `guess`."""
    depth = max(round(JOINT * ink.shape[1]), 1)
    side = ink[:, :depth] if form.joins_left else ink[:, -depth:]
    histogram = side.sum(axis=1)
    middles = [(top + bottom) / 2 for top, bottom in runs(histogram > histogram.max() / 2)]
    nearest = min(middles, key=lambda row: abs(row - guess))
    return nearest if abs(nearest - guess) < doubt else guess


@cache
def _reference(form: LetterForm) -> Box:
    """The letter's box in DejaVu Sans, with rows counted from the middle of the joining stroke."""
    font = ImageFont.truetype(default_font(), EM, layout_engine=ImageFont.Layout.BASIC)

    def box_of(text: str) -> Box:
        mask, (_, top) = font.getmask2(text, "L", anchor="ls")
        left, first, right, last = mask.getbbox() or (0, 0, 1, 1)
        return Box(left, top + first, right, top + last)

    box, stroke = box_of(_presentation_forms().get(form, form.text)), box_of(KASHIDA)
    middle = (stroke.top + stroke.bottom) // 2
    return box._replace(top=box.top - middle, bottom=box.bottom - middle)


@cache
def _presentation_forms() -> dict[LetterForm, str]:
    """Unicode's own character for each form of a letter, which needs no shaping to be drawn."""
    forms = {}
    for character in map(chr, range(0xFB50, 0xFF00)):
        name = unicodedata.decomposition(character).partition(">")[0].lstrip("<")
        if name in FORM_NAMES:
            text = unicodedata.normalize("NFKC", character)
            forms[LetterForm(text, *FORM_NAMES[name])] = character
    return forms
