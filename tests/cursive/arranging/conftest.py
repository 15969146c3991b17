from dataclasses import dataclass
from random import Random

import pytest

from cursive.arranging import arrange
from cursive.document import Box, Glyph, Line, Word
from cursive.stages import Fragment, Graphics

SIZE, LETTER, PITCH = 20, 10, 36
WORDS = {
    "en": "the harbour lights went out before any boat had reached its mooring so we waited",
    "fa": "چراغ بندر پیش از رسیدن قایق خاموش شد و ما تا صبح کنار ساحل منتظر ماندیم",
}


@dataclass(frozen=True)
class Upright:
    width: int
    height: int
    angle: float = 0.0

    @property
    def box(self):
        return Box(0, 0, self.width, self.height)

    def on_page(self, boxes):
        return list(boxes)


class Paper:
    """A page to set fragments on. `x` runs from the side where lines begin; `row` counts lines."""

    def __init__(self, lang="en", width=1400, height=2000):
        self.lang, self.view = lang, Upright(width, height)
        self.fragments, self.rules, self.leaders, self.pictures = [], [], [], []
        self._random = Random(0)

    def box(self, left, top, right, bottom):
        if self.lang != "en":
            left, right = self.view.width - right, self.view.width - left
        return Box(*map(round, (left, top, right, bottom)))

    def y(self, row):
        return 100 + row * PITCH

    def put(self, text, x, row, width=None, scale=1.0, weight=0.1):
        """Set one fragment, stretched to `width`. Each further space widens a gap."""
        step, size, y = width / len(text) if width else LETTER * scale, SIZE * scale, self.y(row)
        words = []
        for token in text.split(" "):
            if token:
                box = self.box(x, y - size / 2, x + step * len(token), y + size / 2)
                words.append(Word((Glyph(token, box, 1.0),), box, 1.0))
            x += step * (len(token) + 1)
        boxes = tuple(word.box for word in words)
        box = Box.around(boxes)
        line = Line(tuple(words), box, baseline=((box.left, box.bottom), (box.right, box.bottom)))
        self.fragments.append(Fragment(line, line.box, boxes, y, size, weight))
        return line.text

    def words(self, width):
        stock, words = WORDS[self.lang].split(), []
        while len(" ".join(words)) * LETTER < width - 3 * LETTER:
            words.append(self._random.choice(stock))
        return " ".join(words)

    def lines(self, x, row, width, count, scale=1.0):
        """Justified lines from the middle of a paragraph."""
        return [
            self.put(self.words(width / scale), x, row + n * scale, width, scale)
            for n in range(count)
        ]

    def paragraph(self, x, row, width, count):
        """An indented line, full lines, and a short one."""
        first = self.put(self.words(width - 40), x + 40, row, width - 40)
        middle = self.lines(x, row + 1, width, count - 2)
        return [first, *middle, self.put(self.words(width / 3) + ".", x, row + count - 1)]

    def cells(self, rows, xs, row, step=1):
        for n, texts in enumerate(rows):
            for text, x in zip(texts, xs, strict=True):
                if text:
                    self.put(text, x, row + n * step)
        return ["\t".join(texts) for texts in rows]

    def level(self, left, right, row):
        self.rules.append(self.box(left, self.y(row) - 1, right, self.y(row) + 1))

    def upright(self, x, first, last):
        self.rules.append(self.box(x - 1, self.y(first), x + 1, self.y(last)))

    def leader(self, left, right, row):
        self.leaders.append(self.box(left, self.y(row) + 4, right, self.y(row) + 9))

    def picture(self, left, right, first, last):
        self.pictures.append(self.box(left, self.y(first), right, self.y(last)))

    def arranged(self):
        graphics = Graphics(tuple(self.rules), tuple(self.leaders), tuple(self.pictures))
        # No order may be taken from the finder.
        fragments = sorted(self.fragments, key=lambda fragment: fragment.line.text)
        return arrange(fragments, graphics, self.view, self.lang)

    def kinds(self):
        return [block.kind for block in self.arranged().blocks]


@pytest.fixture(scope="session")
def new_paper():
    return Paper


@pytest.fixture(params=["en", "fa"])
def paper(request):
    return Paper(request.param)
