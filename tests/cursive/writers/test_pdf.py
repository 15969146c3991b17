import io
import re
import shutil
import subprocess
import unicodedata
from dataclasses import replace

import numpy as np
import pikepdf
import pypdfium2 as pdfium
import pytest
from PIL import Image

import cursive
from cursive.sources import load_image

PERSIAN = [
    "منت خدای را عز و جل که طاعتش موجب قربت است و به شکر اندرش",
    "مزید نعمت، هر نفسی که فرو می‌رود ممد حیات است. و چون برآید",
    "مفرح ذات",
    "در سال ۶۵۶ هجری و صفحه 128، لاجرم با واژه OCR نوشته شد",
    "بنده همان به که ز تقصیر خویش : عذر به درگاه خدای آورد ؟",
]
BRACKETS = [
    "او گفت (به آرامی) که «سعدی» شاعر است(۱)، و رفت",
    "سطر دوم [۲۳] این صفحه است",
    "(۱) گلستان",
    "(۲) بوستان (باب دوم)",
]
ANGLES = [0, 1.5, -4, 10, 90, 180, 270, 93, 176, -88]


def without_marks(text):
    text = re.sub("[\u200e\u200f\u202a-\u202c\f]", "", unicodedata.normalize("NFC", text))
    return [" ".join(line.split()) for line in text.splitlines() if line.strip()]


def poppler(content, *options):
    if not shutil.which("pdftotext"):
        pytest.skip("Poppler is not installed")
    done = subprocess.run(["pdftotext", *options, "-", "-"], input=content, capture_output=True)
    assert done.stderr == b""
    return done.stdout.decode()


def by_pdfium(content):
    return pdfium.PdfDocument(content)[0].get_textpage().get_text_range()


def searchable(page):
    paper = Image.new("1", (page.width, page.height), 1)
    paper.info["dpi"] = (300, 300)
    return cursive.export([page], "pdf", paper)


extractors = pytest.mark.parametrize("extract", [poppler, by_pdfium])


@extractors
@pytest.mark.parametrize("angle", ANGLES)
def test_text_comes_out_in_reading_order_at_any_angle(laid_out, extract, angle):
    assert without_marks(extract(searchable(laid_out([PERSIAN], angle=angle)))) == PERSIAN


@extractors
@pytest.mark.parametrize("angle", [0, 4, 90])
def test_brackets_open_and_close_as_written(laid_out, extract, angle):
    assert without_marks(extract(searchable(laid_out([BRACKETS], angle=angle)))) == BRACKETS


@extractors
@pytest.mark.parametrize("angle", [0, -3, 180, 270])
def test_english_comes_out_in_reading_order(laid_out, extract, angle):
    lines = ["The net (Lippmann, 1987) picks a winner", "and Sa'di wrote گلستان in 1258."]
    assert without_marks(extract(searchable(laid_out([lines], "en", angle)))) == lines


@extractors
@pytest.mark.parametrize("angle", [0, 4])
def test_the_right_column_comes_first(laid_out, extract, angle):
    right = ["ستون راست سطر نخست", "ستون راست سطر دوم", "ستون راست پایان"]
    left = ["ستون چپ آغاز می شود", "ستون چپ ادامه دارد", "ستون چپ تمام شد"]
    page = laid_out([right, left], angle=angle)
    assert without_marks(extract(searchable(page))) == right + left


@extractors
@pytest.mark.parametrize("angle", [0, 10])
def test_the_halves_of_a_verse_stay_in_order(laid_out, extract, angle):
    verses = [
        "بنی آدم اعضای یکدیگرند\tکه در آفرینش ز یک گوهرند",
        "چو عضوی به درد آورد رو\tدگر عضوها را نماند قرار",
        "تو کز محنت دیگران بیغم\tنشاید که نامت نهند آدمی",
    ]
    found = without_marks(extract(searchable(laid_out([verses], angle=angle))))
    assert " ".join(found).split() == " ".join(verses).split()


@extractors
@pytest.mark.parametrize("angle", [0, -7, 90, 180, 267])
def test_headings_paragraphs_and_footnotes_keep_their_order(laid_out, extract, angle):
    lines = [
        "باب",
        "",
        *PERSIAN[:2],
        "",
        "",
        "و " + PERSIAN[2],
        PERSIAN[4],
        "",
        "۱ حاشیه",
        "۲ دیگر",
    ]
    found = without_marks(extract(searchable(laid_out([lines], angle=angle))))
    assert found == list(filter(None, lines))


@extractors
def test_a_stop_beside_a_raised_footnote_mark_stays_on_its_line(laid_out, extract):
    page = laid_out([["پایان سخن ۲ . آغاز سخن"]])
    words = list(page.lines[0].words)
    words[2] = replace(words[2], box=words[2].box._replace(bottom=words[2].box.top + 15))
    words[3] = replace(words[3], box=words[3].box._replace(top=words[3].box.bottom - 12))
    page = replace(page, lines=(replace(page.lines[0], words=tuple(words)),))
    assert without_marks(extract(searchable(page))) == [page.text]


@pytest.mark.parametrize("angle", ANGLES)
def test_words_are_found_where_they_are_printed(laid_out, angle):
    page = laid_out([PERSIAN], angle=angle)
    content = searchable(page)
    text = pdfium.PdfDocument(content)[0].get_textpage()
    listed = re.findall(r'<word xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)<',
                        poppler(content, "-bbox"))  # fmt: skip
    poppler_boxes = {word[::-1]: np.array(box, float) * 300 / 72 for *box, word in listed}
    for wanted in "منت", "اندرش", "مفرح", "آورد":
        box = next(w.box for line in page.lines for w in line.words if w.text == wanted)
        text.count_rects(*text.search(wanted).get_next())
        left, bottom, right, top = np.array(text.get_rect(0)) * 300 / 72
        assert np.abs(np.subtract((left, 2000 - top, right, 2000 - bottom), box)).max() < 16
        left, top, right, bottom = poppler_boxes[wanted]
        assert left < (box.left + box.right) / 2 < right
        assert top < (box.top + box.bottom) / 2 < bottom
        assert (right - left) * (bottom - top) < 3 * box.width * box.height


@pytest.mark.parametrize("mode", ["1", "L", "RGB"])
def test_the_page_keeps_every_pixel_and_its_size(laid_out, mode):
    noise = np.random.default_rng(0).integers(0, 256, (203, 301, 3), np.uint8)
    image = Image.fromarray(noise).convert(mode)
    image.info["dpi"] = (150, 150)
    page = replace(laid_out([PERSIAN]), width=301, height=203)
    content = cursive.export([page], "pdf", image)
    assert pdfium.PdfDocument(content)[0].get_size() == pytest.approx((144.48, 97.44))
    assert np.array_equal(load_image(content), image.convert("L"))
    with pikepdf.open(io.BytesIO(content), attempt_recovery=False) as pdf:
        assert pdf.get_warnings() == []


def test_a_jpeg_is_not_compressed_again(laid_out):
    Image.effect_noise((300, 200), 60).save(jpeg := io.BytesIO(), "JPEG")
    page = replace(laid_out([PERSIAN]), width=300, height=200)
    assert jpeg.getvalue() in cursive.export([page], "pdf", jpeg.getvalue())


def test_a_pdf_needs_the_source_that_was_read(laid_out):
    with pytest.raises(cursive.CursiveError, match="source"):
        cursive.export([laid_out([PERSIAN])], "pdf")
    with pytest.raises(cursive.CursiveError, match="not read from this source"):
        cursive.export([laid_out([PERSIAN])], "pdf", Image.new("L", (9, 9)))
