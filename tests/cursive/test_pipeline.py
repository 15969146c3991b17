import cv2
import numpy as np
import pytest
from PIL import Image

from cursive.document import Box, Glyph, Line, Word
from cursive.doubt import without_junk
from cursive.errors import UsageError
from cursive.evaluation import evaluate
from cursive.pipeline import cut_page, read_page
from cursive.readers import load_reader

SPECK = Box(0, 0, 5, 5)


@pytest.fixture(scope="module")
def reader():
    return load_reader("ar")


def line_of(text, confidence, box=SPECK):
    return Line((Word(tuple(Glyph(sign, box, confidence) for sign in text), box, confidence),), box)


class Recorder:
    """A reader that is sure of every line, and keeps the images it was shown."""

    lang = "ar"

    def __init__(self, method="learned"):
        self.method, self.images = method, []

    def read_lines(self, images, trace=False):
        self.images += images
        return [line_of("abcdefghij", 0.95, Box(0, 0, *image.shape[::-1])) for image in images]


@pytest.mark.parametrize("angle", [0, 7, 90, 180, -90, -176])
def test_a_turned_page_is_read_and_its_boxes_cover_its_ink(prose, reader, angle):
    image = np.array(
        Image.fromarray(prose.image).rotate(angle, Image.BILINEAR, True, fillcolor=255)
    )
    page = read_page(image, reader)
    assert page.angle == pytest.approx(angle, abs=0.25)
    assert (page.height, page.width) == image.shape
    assert evaluate([("\n".join(prose.texts), page.text)]).cer < 5
    covered = np.zeros(image.shape, bool)
    for left, top, right, bottom in (word.box for line in page.lines for word in line.words):
        covered[top:bottom, left:right] = True
    assert covered[image < 128].mean() > 0.95
    assert covered.mean() < 0.25


def test_an_upright_page_is_read_only_once(prose):
    recorder = Recorder()
    assert len(read_page(prose.image, recorder).lines) == len(recorder.images) == 9


def blank_pages():
    random, shape = np.random.default_rng(0), (1100, 800)
    white = np.full(shape, 255, np.uint8)
    specked, ruled = white.copy(), white.copy()
    for x, y, radius in random.integers((0, 0, 1), (800, 1100, 5), (200, 3)).tolist():
        cv2.circle(specked, (x, y), radius, 0, -1)
    ruled[:, :40] = ruled[500:503] = 0
    return {
        "white": white,
        "black": 255 - white,
        "grainy": random.normal(200, 15, shape).clip(0, 255).astype(np.uint8),
        "peppered": np.where(random.random(shape) < 0.01, 0, white),
        "static": np.where(random.random(shape) < 0.25, 0, white),
        "specked": specked,
        "ruled": ruled,
        "one pixel": white[:1, :1],
    }


@pytest.mark.parametrize("kind", blank_pages())
def test_a_blank_page_has_no_lines(reader, kind):
    page = read_page(blank_pages()[kind], reader)
    assert (page.lines, page.angle) == ((), 0)


def test_lines_that_the_finder_and_the_reader_doubt_are_dropped():
    lines = [line_of("a" * 60, 0.9), line_of("xy", 0.4), line_of("]", 0.9), line_of("12", 0.8)]
    kept = without_junk([(None, line) for line in lines], [0.95, 0.7, 0.55, 0.7])
    assert [line for _, line in kept] == [lines[0], lines[3]]


def test_a_page_that_reads_badly_throughout_keeps_its_lines():
    lines = [(None, line_of("a" * 40, 0.35)) for _ in range(3)]
    assert without_junk(lines) == lines


def test_the_line_layout_hands_over_the_whole_image_dark_on_light(prose):
    recorder = Recorder()
    read_page(255 - prose.image, recorder, layout="line")
    (shown,) = recorder.images
    assert np.array_equal(shown, prose.image)


def test_the_paper_method_splits_at_blank_rows_even_across_columns(arabic):
    arabic.paragraph(620, 1100, 200, 8, pitch=70).paragraph(100, 580, 200, 8, pitch=70)
    assert len(read_page(arabic.image, Recorder("paper")).lines) == 8
    assert len(read_page(arabic.image, Recorder("classic")).lines) == 16
    assert len(read_page(arabic.image, Recorder("learned")).lines) == 16


def test_cut_lines_read_as_they_did_on_the_page(prose, reader):
    lines, images = zip(*cut_page(prose.image, reader), strict=True)
    assert lines == read_page(prose.image, reader).lines
    assert [line.text for line in reader.read_lines(images)] == [line.text for line in lines]


def test_an_unknown_layout_is_refused(prose):
    with pytest.raises(UsageError, match="page or line"):
        read_page(prose.image, Recorder(), layout="column")
