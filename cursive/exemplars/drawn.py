"""Exemplars from a font: lines are drawn in it, then inked and blurred like a scan."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from cursive.errors import InputError
from cursive.exemplars.drills import drill_lines
from cursive.exemplars.labelled import Exemplar, LabelledLine
from cursive.rendering.scan import press, scan
from cursive.rendering.typeface import Typeface
from cursive.rendering.typeset import typeset
from cursive.script.alphabet import JOINS_BACKWARD, JOINS_BOTH_SIDES, Alphabet
from cursive.script.forms import LetterForm, letter_forms

ALEF = 51  # pixels, as drawn: 12-point type at 450 dpi
SCALES = 0.3, 0.45  # about 150 dpi, and up to 200
MARGIN = 18  # pixels
ONLY_AT_THE_END = "ىں"
SIGNS = "،؛؟۔.,:;!?()«»-"  # Rarer ones would win more often wrongly than rightly.


def draw_lines(font: Path, alphabet: Alphabet) -> Iterator[LabelledLine]:
    """Lines that show each letter form, digit and common sign that `font` has."""
    face = Typeface.with_height(font, ALEF, "ا" if alphabet.rtl else "l")
    if 2 * sum(map(face.covers, alphabet.letters)) < len(alphabet.letters):
        raise InputError(f"{font}: the font lacks the {alphabet.name} letters. Give another font.")
    rng = np.random.default_rng(0)
    for words in drill_lines([form for form in _forms(alphabet) if face.covers(form.text)]):
        text = " ".join("".join(form.text for form in word) for word in words)
        drawing = typeset(text, [face], alphabet.rtl)
        ink = np.pad(drawing.coverage, MARGIN).astype(np.float32) / np.float32(255)
        image = scan(
            press(ink, rng, blur=1.0, level=0.45, roughness=0.05), rng, rng.uniform(*SCALES)
        )
        spans = (drawing.spans + MARGIN) * image.shape[1] / ink.shape[1]
        letters = [
            Exemplar(form, spans[at].min(), spans[at].max(), text.count(" ", 0, at.start))
            for at, form in letter_forms(text)
        ]
        yield LabelledLine(image, letters)


def _forms(alphabet: Alphabet) -> Iterator[LetterForm]:
    lam_alefs = [f"ل{alef}" for alef in "اأإآ" if alef in alphabet.letters]
    signs = [sign for sign in alphabet.punctuation if sign in SIGNS]
    for text in [*alphabet.letters, *lam_alefs, *alphabet.digits, *signs]:
        joins_left = text[-1] in JOINS_BOTH_SIDES and text not in ONLY_AT_THE_END
        for right in sorted({False, text[0] in JOINS_BACKWARD}):
            for left in sorted({False, joins_left}):
                yield LetterForm(text, right, left)
