"""Read the lines of a page, word by word and letter by letter."""

from collections.abc import Sequence

import numpy as np

from cursive.boxes import pixels_around
from cursive.document import Box, Decision, Glyph, Grey, Line
from cursive.imaging import ink_box
from cursive.paper.lines import preprocess
from cursive.paper.net import KIND, Net
from cursive.paper.separation import Letter, Projection, separate
from cursive.paper.words import ScaledLine, alef_height, find_words, scale_line
from cursive.script.alphabet import HALF_SPACE
from cursive.script.forms import kept_apart
from cursive.script.words import SPELLED_OUT, assemble_line


def scale_lines(images: Sequence[Grey]) -> list[ScaledLine | None]:
    """The lines of a page, all taken to be in one size of type. A blank line gives None."""
    inks = [preprocess(image) for image in images]
    heights = [alef_height(ink) if ink.any() else 0 for ink in inks]
    if not any(heights):
        return [None] * len(inks)
    lengths = [ink_box(ink).width for ink in inks]
    alef = float(np.quantile(heights, 0.5, weights=lengths, method="inverted_cdf"))
    return [scale_line(ink, alef) if ink.any() else None for ink in inks]


class PaperReader:
    """A LineReader that finds each letter by one run of the Hamming net."""

    method = KIND

    def __init__(self, net: Net) -> None:
        self.net = net
        self.lang = net.lang

    def read_lines(self, images: Sequence[Grey], trace: bool = False) -> list[Line]:
        """One Line an image, with boxes in that image's pixels."""
        lines = []
        for image, line in zip(images, scale_lines(images), strict=True):
            whole = Box(0, 0, image.shape[1], image.shape[0])
            glyphs = self._read_line(line, whole, trace) if line else []
            lines.append(assemble_line(glyphs, rtl=True, box=whole))
        return lines

    def _read_line(self, line: ScaledLine, whole: Box, trace: bool) -> list[Glyph]:
        projection = Projection(line.bits)
        glyphs = []
        for word in find_words(line.bits):
            last = None
            for letter in separate(projection, word, self.net):
                form, box = self.net.classes[letter.winner], _box(letter, line, whole)
                if last and self.lang == "fa" and kept_apart(last, form):
                    glyphs.append(Glyph(HALF_SPACE, box._replace(left=box.right - 1), 1.0))
                glyphs.append(self._glyph(letter, box, trace))
                last = form
            glyphs.append(Glyph(" ", whole, 1.0))
        return glyphs[:-1]

    def _glyph(self, letter: Letter, box: Box, trace: bool) -> Glyph:
        """Its confidence is 2 |x and p| / (|x| + |p|), for the window x and the prototype p."""
        net, window, scores = self.net, letter.window, letter.trace.scores
        text, prototype = net.classes[letter.winner].text, net.prototypes[letter.winner]
        decision = None
        if trace:
            labels = tuple(map(str, net.classes))
            decision = Decision(
                window.astype(np.float32), labels, scores, net.prototypes, net.epsilon
            )
        return Glyph(
            SPELLED_OUT.get(text, text),
            box,
            float(2 * (window & prototype).sum() / max(window.sum() + prototype.sum(), 1)),
            float(scores[letter.winner]),
            letter.trace.competition.iterations,
            decision,
        )


def _box(letter: Letter, line: ScaledLine, whole: Box) -> Box:
    """The ink between the letter's cuts, in the pixels of the line's image."""
    ink = ink_box(line.bits[:, letter.left : letter.right])
    sides = np.array([letter.left + ink.left, ink.top, letter.left + ink.right, ink.bottom])
    return pixels_around(sides / line.zoom + [0, line.top, 0, line.top], whole)
