"""A small drawn book whose misreadings are scripted, so no test depends on a model's errors."""

import re
from contextlib import ExitStack

import pytest
from PIL import Image, ImageDraw, ImageFont

from cursive.batch.job import Job
from cursive.document import Block, Box, Glyph, Line, Page, Word
from cursive.proof.actions import LineEdit, edit_lines
from cursive.proof.book import Book

# A page is blocks of lines. `tbe>the` is doubtfully read as "tbe" where "the" is printed,
# `mat?` is doubtful but right, and a line that begins with ! is printed but not found.
ENGLISH = [
    [
        ["A short story"],
        ["Once tbe>the cat sat", "on tbe>the mat? all day.", "!Nobody saw this line", "x~x"],
    ],
    [["Nothing is wrong here"]],
    [["Then tbe,>the, dog came", "and atbe>athe left"]],
]
PERSIAN = [[["او به خانه می رفت", "و کناب>کتاب را خواند"]]]
SIZE, STEP, MARGIN, WIDTH = 36, 70, 40, 640


class Script:
    """Draws the pages into `folder`, and stands in for the reader. `edit` changes what it reads."""

    def __init__(self, folder, font, pages, lang):
        folder.mkdir()
        self.folder, self.lang, self.calls = folder, lang, 0
        self.edit = lambda page: page
        self._font, self._pages = ImageFont.truetype(font, SIZE), {}
        for number, blocks in enumerate(pages, 1):
            image = Image.new("L", (WIDTH + number, 480), 255)
            self._pages[image.size] = self._draw(image, blocks)
            image.save(folder / f"{number}.png", dpi=(200, 200))

    def _draw(self, image, blocks):
        draw, top, found = ImageDraw.Draw(image), MARGIN, []
        for texts in blocks:
            lines = []
            for text in texts:
                words = list(self._words(draw, text.lstrip("!").split(), top))
                if not text.startswith("!"):
                    lines.append(Line(tuple(words), Box.around(word.box for word in words)))
                top += STEP
            found.append(Block("paragraph", tuple(lines), Box.around(line.box for line in lines)))
        return Page(*image.size, (), self.lang).with_blocks(found)

    def _words(self, draw, specs, top):
        start = MARGIN
        for spec in specs:
            read, *printed = spec.rstrip("?").split(">")
            shown = printed[0] if printed else read
            width = round(draw.textlength(shown, self._font))
            left = start if self.lang == "en" else WIDTH - start - width
            draw.text((left, top), shown, 0, self._font)
            box, sure = (
                Box(left, top, left + width, top + 44),
                0.4 if re.search("[>?]", spec) else 1,
            )
            yield Word((Glyph(read, box, sure),), box, sure, tuple(printed))
            start += width + 14

    def __call__(self, scan, reader, layout):
        self.calls += 1
        return self.edit(self._pages[scan.image.size])


@pytest.fixture
def lang():
    return "en"


@pytest.fixture
def script(tmp_path, dejavu, lang, monkeypatch):
    script = Script(tmp_path / "story", dejavu, ENGLISH if lang == "en" else PERSIAN, lang)
    monkeypatch.setattr("cursive.proof.book.read_scan", script)
    return script


@pytest.fixture
def warnings():
    return []


@pytest.fixture
def reopen(script, tmp_path, warnings):
    """Closes the book if it is open, and opens it."""
    with ExitStack() as stack:

        def open_book(lang=script.lang):
            stack.close()
            book = Book([script.folder], tmp_path / "out", Job(lang), warnings.append)
            return stack.enter_context(book)

        yield open_book


@pytest.fixture
def book(reopen):
    return reopen()


@pytest.fixture
def change():
    """Changes line `place` of a page, as it now stands."""

    def change_line(book, index, place, **fields):
        proof = book.proof(index)
        id = proof.sheet.in_order()[place].id
        edit_lines(book, {index: [LineEdit(id, proof.versions.get(id, 0), **fields)]})

    return change_line
