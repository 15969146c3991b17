"""Each hard kind of page is drawn, and must read as its plain form does."""

import cv2
import numpy as np
import pytest
from PIL import Image

from cursive.evaluation import evaluate
from cursive.finding.finder import find_lines
from cursive.pipeline import read_page
from cursive.readers import load_reader


def read(image, lang="ar", **options):
    return read_page(Image.fromarray(image), load_reader(lang), **options)


def cer(sheet, page):
    return evaluate([("\n".join(sheet.texts), page.text)]).cer


def photograph(shape):
    random, image = np.random.default_rng(3), np.zeros(shape)
    for cells in 3, 9, 30, 90:
        image += cv2.resize(random.normal(0, 1, (cells, cells)), shape[::-1]) / cells**0.4
    return np.uint8(np.clip(128 + 70 * image, 0, 255))


@pytest.mark.parametrize("scale", [0.45, 1, 3])
def test_lines_are_found_at_any_resolution(prose, scale):
    image = cv2.resize(prose.image, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
    page = read(image)
    found = np.array([line.box for line in page.lines]) / scale
    assert np.abs(found - prose.boxes).max() < 0.5 * prose.EM
    assert cer(prose, page) < 4
    assert not page.warnings


def test_finding_leaves_the_image_as_it_was(prose):
    image = Image.fromarray(prose.image.copy())
    find_lines(image)
    assert np.array_equal(image, prose.image)


def test_a_huge_heading_and_a_tiny_note_are_both_read(english):
    english.line(100, 1100, 250, scale=4.5)
    english.paragraph(100, 1100, 400, 4).line(100, 1100, 700, scale=0.5)
    page = read(english.image, "en")
    assert len(page.lines) == 6
    assert cer(english, page) < 3


def test_light_text_on_a_band_is_read_with_the_rest(prose):
    band = prose.image[108:172]
    band[:] = 240 - band * 0.8
    assert cer(prose, read(prose.image)) < 3


def test_a_dark_page_is_read(prose):
    assert cer(prose, read(np.uint8(220 - prose.image * 0.7))) < 3


def test_a_photograph_gives_no_text():
    page = read(np.pad(photograph((700, 900)), 150, constant_values=255))
    assert (page.text, page.warnings) == ("", ())


def test_a_picture_beside_text_is_a_block_of_its_own(arabic):
    arabic.paragraph(620, 1100, 150, 9)
    arabic.image[120:560, 100:560] = photograph((440, 460))
    page = read(arabic.image)
    (picture,) = (block for block in page.blocks if block.kind == "picture")
    assert np.abs(np.subtract(picture.box, (100, 120, 560, 560))).max() < 30
    assert cer(arabic, page) < 3


def test_a_curled_page_on_a_desk_is_straightened(prose):
    y, x = np.mgrid[:1000, :1500].astype(np.float32)
    across = (x - 150) * (1 + (y - 500) / 9000)
    down = y - 100 - 110 * np.exp(-x / 350) + 0.05 * x
    paper = cv2.remap(prose.image[:700], across, down, cv2.INTER_LINEAR)
    inside = cv2.remap(np.ones((700, 1200), np.uint8), across, down, cv2.INTER_NEAREST)
    page = read(np.where(inside, paper * 0.8, photograph(paper.shape) * 0.5).astype(np.uint8))
    assert len(page.lines) == 9
    assert cer(prose, page) < 4


def test_an_underline_does_not_spoil_its_line(english):
    english.paragraph(100, 1100, 150, 4)
    for row, box in enumerate(english.boxes):
        english.image[153 + 50 * row : 155 + 50 * row, box.left : box.right] = 0
    assert cer(english, read(english.image, "en")) < 2


@pytest.mark.parametrize("red_words", [False, True])
def test_a_red_stamp_is_lifted_and_red_words_stay(prose, red_words):
    image = np.dstack([prose.image] * 3)
    if red_words:
        image[220:270, :, 0] = np.maximum(image[220:270, :, 0], 210)
    stamp = cv2.circle(np.full_like(image, 255), (700, 450), 130, (235, 70, 70), 9)
    assert cer(prose, read(np.uint8(image * (stamp / 255)))) < 2


def test_a_leader_becomes_a_tab(english):
    for row in range(5):
        english.line(100, 1100, 150 + 55 * row, share=0.35)
        end = english.boxes[-1].right
        english.line(980, 1100, 150 + 55 * row, share=0.1, same_line=True)
        for x in range(end + 12, 968, 12):
            cv2.circle(english.image, (x, 148 + 55 * row), 2, 0, -1)
    page = read(english.image, "en")
    assert [line.count("\t") for line in page.text.splitlines()] == [1] * 5
    assert cer(english, page) < 2


def test_a_ruled_table_is_read_row_by_row(arabic):
    for row in range(4):
        for column in range(3):
            right = 1080 - 330 * column
            arabic.line(right - 280, right, 190 + 70 * row, share=0.6, same_line=column > 0)
    arabic.image[145:427:70, 110:1102] = arabic.image[146:427:70, 110:1102] = 0
    arabic.image[145:427, 110:1102:330] = arabic.image[145:427, 111:1102:330] = 0
    page = read(arabic.image)
    assert [row.count("\t") for row in page.text.splitlines()] == [2] * 4
    assert cer(arabic, page) < 3


def test_bullets_are_named(english):
    for row in range(5):
        english.line(160, 1100, 150 + 55 * row, share=0.8)
        cv2.circle(english.image, (125, 140 + 55 * row), 6, 0, -1)
    page = read(english.image, "en")
    assert [(block.kind, block.marker) for block in page.blocks] == [("list_item", "•")] * 5


@pytest.mark.parametrize("aspect", [0.5, 2])
def test_oblong_pixels_are_read_and_boxes_stay_in_them(prose, aspect):
    shrink = (min(aspect, 1), min(1 / aspect, 1))
    image = cv2.resize(prose.image, None, None, *shrink, cv2.INTER_AREA)
    page = read(image, aspect=aspect)
    assert (page.height, page.width) == image.shape
    found = np.array([line.box for line in page.lines]) / (shrink * 2)
    assert np.abs(found - prose.boxes).max() < 0.5 * prose.EM
    assert cer(prose, page) < 4


def test_a_page_too_small_to_read_says_so(arabic):
    arabic.paragraph(100, 1100, 150, 20)
    small = cv2.resize(arabic.image, None, fx=0.16, fy=0.16, interpolation=cv2.INTER_AREA)
    (warning,) = read(small).warnings
    assert "small" in warning or "pixels tall" in warning


def test_much_sideways_text_on_an_upright_page_is_reported(prose):
    prose.image[650:1250, 300:740] = np.rot90(prose.image[110:550, 500:1100])
    (warning,) = read(prose.image).warnings
    assert "left unread" in warning
