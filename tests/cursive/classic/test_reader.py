import cv2
import numpy as np
import pytest

import cursive
from cursive.classic.windows import WINDOW_BITS
from cursive.evaluation import evaluate
from cursive.rendering.scan import scan
from cursive.script.alphabet import ALPHABETS, JOINS_BOTH_SIDES
from hamnet import maxnet

LINES = [
    "کشتی بزرگ پیش از غروب به بندر رسید.",
    "معلم ۲۵ صفحه از جزوه را تصحیح کرد.",
    "چرا ضبط صوت طبقه پایین خاموش است؟",
]


def read(reader, image):
    return reader.read_lines([image])[0].text


def glyphs_of(line):
    return [glyph for word in line.words for glyph in word.glyphs]


def test_clean_lines_in_a_known_font_are_within_3_percent(reader, draw):
    assert evaluate((text, read(reader, draw(text))) for text in LINES).cer <= 3


def test_noisy_150_dpi_scans_are_within_10_percent(reader, draw):
    rng = np.random.default_rng(0)
    scans = [scan(1 - draw(text) / np.float32(255), rng, 0.5, grain=12) for text in LINES]
    assert evaluate(zip(LINES, (read(reader, image) for image in scans), strict=True)).cer <= 10


def test_every_persian_letter_is_read_in_every_form(reader, draw):
    letters = ALPHABETS["fa"].letters[:32]
    words = [f"{c} ل{c}" + f" {c}ا م{c}ا" * (c in JOINS_BOTH_SIDES) for c in letters]
    lines = [" ".join(words[i : i + 4]) for i in range(0, 32, 4)]
    assert evaluate((text, read(reader, draw(text))) for text in lines).cer <= 1


@pytest.mark.parametrize(
    "text",
    [
        "سال ۱۲۳۴۵ و ۶۷۸۹۰ بود",
        "گفت: «سلام» (لابد) [بالا]؛ چرا؟ هرگز!",
        "الآن سلام مؤمن را به جزء لازم تأکید کرد",
        "او می\u200cرود و ما هم می\u200cرویم",
        "حق",
        "۱۲۳",
    ],
)
def test_text_comes_out_in_logical_order_as_ordinary_characters(reader, draw, text):
    assert read(reader, draw(text)) == text


@pytest.mark.parametrize("alef", [18, 90])
def test_the_size_of_the_type_is_found(reader, draw, alef):
    assert evaluate([(LINES[0], read(reader, draw(LINES[0], alef)))]).cer <= 3


def test_a_sloping_line_is_followed(reader, draw):
    image = np.pad(draw(LINES[0]), 15, constant_values=255)
    shear = np.array([[1, 0, 0], [0.015, 1, 0]])
    sloping = cv2.warpAffine(image, shear, image.shape[::-1], borderValue=255)
    assert evaluate([(LINES[0], read(reader, sloping))]).cer <= 3


def test_each_cut_begins_where_the_last_one_ended(reader, draw):
    image = draw("محکمه")
    boxes = [glyph.box for glyph in glyphs_of(reader.read_lines([image])[0])]
    inked = np.flatnonzero((image < 128).any(axis=0))
    rights = [box.right for box in boxes] + [inked[0]]
    assert len(boxes) == 5
    assert np.allclose(rights, [inked[-1]] + [box.left for box in boxes], atol=3)


def test_a_traced_decision_replays_to_the_same_letter(reader, draw):
    [line] = reader.read_lines([draw(LINES[0])], trace=True)
    assert line.text
    for glyph in glyphs_of(line):
        run = maxnet(glyph.decision.scores)
        assert glyph.decision.labels[run.winner] == glyph.text
        assert (run.iterations, glyph.decision.scores.max()) == (glyph.iterations, glyph.score)
        assert 0 < glyph.score <= WINDOW_BITS
        assert glyph.decision.prototypes[run.winner].shape == glyph.decision.window.shape


@pytest.mark.parametrize("shade", [0, 255])
@pytest.mark.parametrize("shape", [(1, 1), (40, 300)])
def test_an_image_of_one_shade_has_no_words(reader, shape, shade):
    assert read(reader, np.full(shape, shade, np.uint8)) == ""


@pytest.mark.parametrize("shape", [(1, 9), (9, 1), (30, 60)])
def test_boxes_stay_inside_an_image_of_noise(reader, shape):
    image = np.random.default_rng(1).integers(0, 256, shape, np.uint8)
    glyphs = glyphs_of(reader.read_lines([image])[0])
    assert glyphs
    for left, top, right, bottom in (glyph.box for glyph in glyphs):
        assert 0 <= left < right <= shape[1] and 0 <= top < bottom <= shape[0]


@pytest.mark.parametrize(("name", "lang"), [("typewritten.tif", "fa"), ("arabic.png", "ar")])
def test_the_bundled_prototypes_read_the_samples(samples, name, lang):
    path = samples / "pages" / name
    [page] = cursive.read(path, lang, method="classic")
    assert evaluate([(path.with_suffix(".gt.txt").read_text("utf-8"), page.text)]).cer <= 5
