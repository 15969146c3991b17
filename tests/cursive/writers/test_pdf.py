import re
from dataclasses import replace

import numpy as np
import pypdfium2 as pdfium
import pytest
from PIL import Image

import cursive
from cursive.document import Box, Glyph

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


def searchable(page):
    paper = Image.new("1", (page.width, page.height), 1)
    paper.info["dpi"] = (300, 300)
    return cursive.export([page], "pdf", paper)


@pytest.mark.parametrize("angle", ANGLES)
def test_text_comes_out_in_reading_order_at_any_angle(laid_out, extract, angle):
    assert extract(searchable(laid_out([PERSIAN], angle=angle))) == PERSIAN


@pytest.mark.parametrize("angle", [0, 4, 90, 180])
def test_brackets_open_and_close_as_written(laid_out, extract, angle):
    assert extract(searchable(laid_out([BRACKETS], angle=angle))) == BRACKETS


@pytest.mark.parametrize("angle", [0, -3, 180, 270])
def test_english_comes_out_in_reading_order(laid_out, extract, angle):
    lines = ["The net (Lippmann, 1987) picks a winner", "and Sa'di wrote گلستان in 1258."]
    assert extract(searchable(laid_out([lines], "en", angle))) == lines


def test_an_english_line_on_a_persian_page_keeps_its_own_direction(laid_out, extract):
    lines = [PERSIAN[0], "Members must bring their cards.", PERSIAN[2]]
    assert extract(searchable(laid_out([lines]))) == lines


@pytest.mark.parametrize("angle", [0, 4])
def test_the_right_column_comes_first(laid_out, extract, angle):
    right = ["ستون راست سطر نخست", "ستون راست سطر دوم", "ستون راست پایان"]
    left = ["ستون چپ آغاز می شود", "ستون چپ ادامه دارد", "ستون چپ تمام شد"]
    page = laid_out([right, left], angle=angle)
    assert extract(searchable(page)) == right + left


@pytest.mark.parametrize("angle", [0, 10])
def test_the_halves_of_a_verse_stay_in_order(laid_out, extract, angle):
    verses = [
        "بنی آدم اعضای یکدیگرند\tکه در آفرینش ز یک گوهرند",
        "چو عضوی به درد آورد رو\tدگر عضوها را نماند قرار",
        "تو کز محنت دیگران بیغم\tنشاید که نامت نهند آدمی",
    ]
    found = extract(searchable(laid_out([verses], angle=angle)))
    assert " ".join(found).split() == " ".join(verses).split()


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
    found = extract(searchable(laid_out([lines], angle=angle)))
    assert found == list(filter(None, lines))


def test_a_stop_beside_a_raised_footnote_mark_stays_on_its_line(laid_out, extract):
    page = laid_out([["پایان سخن ۲ . آغاز سخن"]])
    words = list(page.lines[0].words)
    words[2] = replace(words[2], box=words[2].box._replace(bottom=words[2].box.top + 15))
    words[3] = replace(words[3], box=words[3].box._replace(top=words[3].box.bottom - 12))
    page = replace(page, lines=(replace(page.lines[0], words=tuple(words)),))
    assert extract(searchable(page)) == [page.text]


@pytest.mark.parametrize("angle", ANGLES)
def test_words_are_found_where_they_are_printed(laid_out, poppler, angle):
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


@pytest.mark.parametrize("angle", [0, -4])
def test_latin_phrases_keep_their_order(laid_out, extract, angle):
    lines = [
        "این روش را Hamming net and MAXNET می‌نامند و نشانی آن",
        "در www.example.org آمده است (بنگرید به ISO 8859) و نیز",
        "کتاب Neural Networks، جلد دوم، در همین باره است",
        "An Introduction to Computing with Neural Nets",
        "۳-۴ پایان این گفتار",
        *PERSIAN,
    ]
    assert extract(searchable(laid_out([lines], angle=angle))) == lines


@pytest.mark.parametrize("angle", [0, 90, 180])
def test_a_glyph_spelled_as_four_words_comes_out_as_those_words(laid_out, extract, angle):
    page = laid_out([["قال رسول الله ص في خطبته", "وذكر النبي ص"]], "ar", angle)

    def spelled(word):
        glyph = Glyph("صلى الله عليه وسلم", word.box, 0.9)
        return replace(word, glyphs=(glyph,)) if word.text == "ص" else word

    lines = [replace(line, words=tuple(map(spelled, line.words))) for line in page.lines]
    found = extract(searchable(replace(page, lines=tuple(lines))))
    assert found == [line.text for line in lines]


def test_a_vowel_mark_stays_with_its_word(laid_out, extract):
    lines = ["او واقعاً به خانهٔ ما آمد", "و مثلاً چیزی گفت"]
    assert extract(searchable(laid_out([lines]))) == lines


def test_the_dashes_of_a_list_do_not_join_its_lines(laid_out, extract):
    lines = ["- نخستین بند این فهرست", "- دومین بند این فهرست", "و سطر پس از آن دو بند"]
    assert extract(searchable(laid_out([lines]))) == lines


def test_the_cells_of_a_row_come_out_in_order_and_apart(laid_out, extract):
    rows = ["نام کالا\tبهای آن\tشمار", "کاغذ سفید\tده تومان\tهفت"]
    page = laid_out([rows])
    cells = [
        replace(line, words=words, box=Box.around(word.box for word in words))
        for line in page.lines
        for words in (line.words[:2], line.words[2:4], line.words[4:])
    ]
    found = extract(searchable(replace(page, lines=tuple(cells))))
    assert " ".join(found).split() == " ".join(rows).split()


def test_curled_lines_stay_whole_and_their_words_on_the_print(laid_out, extract):
    page = laid_out([PERSIAN])

    def curled(word):
        left, top, right, bottom = word.box
        drop = (1750 - left) ** 2 // 15_000
        return replace(word, box=Box(left, top + drop, right, bottom + drop))

    lines = [replace(line, words=tuple(map(curled, line.words))) for line in page.lines]
    content = searchable(replace(page, lines=tuple(lines)))
    assert extract(content) == PERSIAN
    text = pdfium.PdfDocument(content)[0].get_textpage()
    text.count_rects(*text.search("اندرش").get_next())
    left, bottom, right, top = np.array(text.get_rect(0)) * 300 / 72
    assert (left, 2000 - top, right, 2000 - bottom) == pytest.approx(
        tuple(lines[0].words[-1].box), abs=20
    )


def test_a_pdf_needs_the_source_that_was_read(laid_out):
    with pytest.raises(cursive.CursiveError, match="source"):
        cursive.export([laid_out([PERSIAN])], "pdf")
    with pytest.raises(cursive.CursiveError, match="not read from this source"):
        cursive.export([laid_out([PERSIAN])], "pdf", Image.new("L", (9, 9)))
