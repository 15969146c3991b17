import base64
import json
import math
import os
import re
import shutil
import subprocess
import unicodedata
from pathlib import Path

import pypdfium2 as pdfium
import pytest

from cursive.document import Box, Glyph, Line, Page, Word
from cursive.script.bidi import display_order

SIDE, LETTER, SPACE, THICKNESS, PITCH = 2000, 24, 20, 56, 76


def lay_out(columns, lang="fa", angle=0.0):
    """A Page with the boxes that these columns of lines would have; a tab is a verse's gap."""
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    rtl = lang != "en"

    def turned(left, top, right):
        corners = [(u, v) for u in (left, right) for v in (top, top + THICKNESS)]
        xs = [round(SIDE / 2 + u * cos + v * sin) for u, v in corners]
        ys = [round(SIDE / 2 - u * sin + v * cos) for u, v in corners]
        return Box(min(xs), min(ys), max(xs), max(ys))

    def line(text, edge, top, block):
        lefts, x = {}, 0
        for index in display_order(text.replace("\t", " "), rtl):
            lefts[index] = x
            x += {" ": SPACE, "\t": 10 * SPACE}.get(text[index], LETTER)
        shift, words, start = edge - x if rtl else -edge, [], 0
        for token in text.split():
            xs = [lefts[start + n] + shift for n in range(len(token))]
            glyphs = (
                Glyph(c, turned(x, top, x + LETTER), 0.9, 12.5, 3)
                for c, x in zip(token, xs, strict=True)
            )
            words.append(Word(tuple(glyphs), turned(min(xs), top, max(xs) + LETTER), 0.875))
            start += len(token) + 1
        return Line(tuple(words), Box.around(word.box for word in words), block)

    lines = [
        line(text, 750 - block * 1600 / len(columns), row * PITCH - 400, block)
        for block, column in enumerate(columns)
        for row, text in enumerate(column)
        if text
    ]
    return Page(SIDE, SIDE, tuple(lines), lang, angle, 300.0, "scan.png")


@pytest.fixture
def laid_out():
    return lay_out


def missing(what):
    (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(what)


@pytest.fixture(scope="session")
def poppler():
    if not shutil.which("pdftotext"):
        missing("No pdftotext on PATH.")

    def text(content, *options):
        done = subprocess.run(["pdftotext", *options, "-", "-"], input=content, capture_output=True)
        assert done.stderr == b""
        return done.stdout.decode()

    return text


@pytest.fixture(scope="session")
def by_pdfium():
    return lambda content: "\n".join(
        page.get_textpage().get_text_range() for page in pdfium.PdfDocument(content)
    )


@pytest.fixture(scope="session")
def pdfjs():
    folder = os.environ.get("HAMNET_PDFJS")
    if not folder or not shutil.which("node"):
        missing("No node on PATH, or HAMNET_PDFJS does not name the folder of pdfjs-dist.")
    command = ["node", Path(__file__).with_name("pdfjs.mjs"), folder]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as node:

        def text(content):
            node.stdin.write(base64.b64encode(content) + b"\n")
            node.stdin.flush()
            return json.loads(node.stdout.readline())

        yield text


@pytest.fixture(params=["poppler", "by_pdfium", "pdfjs"])
def extract(request):
    """Each extractor in turn, giving a PDF's lines without direction marks."""
    extractor = request.getfixturevalue(request.param)

    def lines(content):
        text = re.sub("[\u200e\u200f\u202a-\u202c]", "", extractor(content))
        found = unicodedata.normalize("NFC", text).splitlines()
        return [" ".join(line.split()) for line in found if line.strip()]

    return lines
