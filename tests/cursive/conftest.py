"""Pages set in open fonts with the place of every line known, and Chromium for the web pages."""

import os
import random
import shutil
from functools import cache

import numpy as np
import pytest

from cursive.document import Box
from cursive.layout.components import make_thumbnail
from cursive.layout.enhance import enhance
from cursive.layout.register import Frame, find_angles
from cursive.layout.splitting import split_by_ridges
from cursive.rendering.typeface import Typeface
from cursive.rendering.typeset import typeset

PATIENCE_MILLISECONDS = 180_000  # The first request may compile kernels on a busy machine.
QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking"]
ARABIC = "قال الرجل في كتاب عن تاريخ المدينة وكان أهلها على طريق البحر حتى جاء يوم جديد من الشهر"
ENGLISH = "the old harbour kept its ships behind a long wall of grey stone through every winter"
typeface = cache(Typeface)


class Sheet:
    """`boxes` and `texts` describe the lines in the order they were set."""

    EM = 32

    def __init__(self, font, rtl):
        self.font, self.rtl = font, rtl
        self.image = np.full((1300, 1200), 255, np.uint8)
        self.boxes, self.texts = [], []
        self.words = (ARABIC if rtl else ENGLISH).split()
        self.random = random.Random(0)

    def line(self, left, right, baseline, scale=1.0, share=1.0, vowels=False, same_line=False):
        """Set words from the script's side until they fill `share` of the measure."""
        faces, words = [typeface(self.font, self.EM * scale)], []
        room = (right - left) * share
        while True:
            word = self.random.choice(self.words)
            if vowels:
                word = "".join(letter + self.random.choice("\u064e\u064f\u0650") for letter in word)
            if (
                words
                and typeset(" ".join([*words, word]), faces, self.rtl).coverage.shape[1] > room
            ):
                break
            words.append(word)
        drawing = typeset(" ".join(words), faces, self.rtl)
        height, width = drawing.coverage.shape
        x, y = right - width if self.rtl else left, int(baseline) - drawing.baseline
        area = self.image[y : y + height, x : x + width]
        np.minimum(area, 255 - drawing.coverage, out=area)
        box, text = Box(x, y, x + width, y + height), " ".join(words)
        if same_line:
            box, text = Box.around([self.boxes.pop(), box]), f"{self.texts.pop()} {text}"
        self.boxes.append(box)
        self.texts.append(text)

    def paragraph(self, left, right, baseline, count, pitch=50, **style):
        """Every fourth line is short."""
        for row in range(count):
            self.line(left, right, baseline + row * pitch, share=1 - 0.7 * (row % 4 == 3), **style)
        return self

    def strips(self, image=None):
        page = enhance(self.image if image is None else image)
        thumbnail = make_thumbnail(page)
        frame = Frame.of(page, find_angles(thumbnail.components)[0])
        return split_by_ridges(page, thumbnail, frame, self.rtl)

    def assert_lines_found(self, image=None):
        """Each line is found once, in the order it was set, with the box it was given."""
        found = np.array([strip.box for strip in self.strips(image)])
        assert len(found) == len(self.boxes)
        assert np.abs(found - self.boxes).max() < 0.7 * self.EM


@pytest.fixture
def arabic(amiri):
    return Sheet(amiri, rtl=True)


@pytest.fixture
def english(dejavu):
    return Sheet(dejavu, rtl=False)


@pytest.fixture
def prose(arabic):
    return arabic.paragraph(100, 1100, 150, 9)


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import expect, sync_playwright

    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("No chromium on PATH.")
    expect.set_options(timeout=PATIENCE_MILLISECONDS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture
def visit(browser, address):
    """Opens a view at the `address` of a test's own server.

    The test then fails if a script threw, or asked for anything from elsewhere.
    """
    pages, faults = [], []

    def note_request(request):
        if not request.url.startswith((address, "data:", "blob:")):
            faults.append(request.url)

    def open_view(view, **device):
        pages.append(page := browser.new_page(**device))
        page.set_default_timeout(PATIENCE_MILLISECONDS)
        page.on("pageerror", lambda error: faults.append(error))
        page.on("request", note_request)
        page.goto(f"{address}#{view}")
        return page

    yield open_view
    for page in pages:
        page.close()
    assert faults == []
