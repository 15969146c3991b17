import pickle
import unicodedata

import numpy as np
import pytest

from cursive.readers import load_reader
from cursive.rendering.scan import scan
from cursive.rendering.typeface import Typeface
from cursive.rendering.typeset import typeset
from hamnet import maxnet

MARGIN = 12


def drawn(text, font, rtl=True):
    drawing = typeset(text, [Typeface.with_height(font, 36)], rtl)
    ink = np.pad(drawing.coverage, MARGIN) / np.float32(255)
    return scan(ink, np.random.default_rng(0)), drawing.spans + MARGIN


def read(text, font, lang, trace=False):
    return load_reader(lang).read_lines([drawn(text, font, lang != "en")[0]], trace)[0]


@pytest.mark.parametrize("font", ["amiri", "dejavu"])
@pytest.mark.parametrize(
    ("lang", "text"),
    [
        ("fa", "این نامه در تاریخ ۱۴۰۲/۰۷/۱۵ به شماره ۳۶۸۹ ثبت شد"),
        ("ar", "ولد سنة ١٩٤٧ وله ٢٣ كتابا في ٥٦٨ صفحة"),
        ("fa", "برنامه را با زبان Python نوشته است"),
        ("ar", "سافر إلى New York في الصيف الماضي"),
        ("fa", "گفت: «کجا رفتی؟» و (آرام) نشست؛ سپس، [باز] رفت"),
        ("fa", "می‌خواهم کتاب‌ها را یکی یکی بخوانم"),
        ("ar", "كتاب كبير في يدك يكفيك"),
        ("ar", "لا إله إلا الله في الأرض ولا في المجلس"),
        ("fa", "آقای ژوزف پتروسیان از قزاقستان آمد"),
        ("en", "Mr. Okonkwo paid $1,250 (in cash) on 12/05/1998."),
    ],
)
def test_a_printed_line_comes_back_exactly(request, font, lang, text):
    assert read(text, request.getfixturevalue(font), lang).text == text


@pytest.mark.parametrize(
    ("printed", "text"),
    [
        ("كتـــاب جمـــيل في المكـــتبة العـــامة", "كتاب جميل في المكتبة العامة"),
        ("ذَهَبَ الوَلَدُ إِلَى المَدْرَسَةِ اليَوْمَ", "ذهب الولد إلى المدرسة اليوم"),
        ("قال رسول الله ﷺ لأصحابه", "قال رسول الله صلى الله عليه وسلم لأصحابه"),
    ],
)
def test_kashidas_marks_and_ligatures_give_ordinary_letters(amiri, printed, text):
    found = read(printed, amiri, "ar").text
    assert found == text
    assert unicodedata.normalize("NFKC", found) == found


@pytest.mark.parametrize(
    ("lang", "text"), [("fa", "سخن درست بگو ۱۲۵ بار"), ("en", "Boxes hold ink")]
)
def test_each_letters_box_lies_on_that_letter(dejavu, lang, text):
    image, spans = drawn(text, dejavu, lang != "en")
    (line,) = load_reader(lang).read_lines([image])
    assert line.text == text
    glyphs = [glyph for word in line.words for glyph in word.glyphs]
    for glyph, (left, right) in zip(glyphs, spans[[c != " " for c in text]], strict=True):
        assert left <= (glyph.box.left + glyph.box.right) / 2 <= right
        assert image[glyph.box.top : glyph.box.bottom, glyph.box.left : glyph.box.right].min() < 128


def test_a_blotted_word_is_the_least_sure(amiri):
    text = "امروز هوا بسیار خوب است"
    image, spans = drawn(text, amiri)
    left, right = spans[[text.index("ی"), text.index("س")], [0, 1]].astype(int)
    blot = image[MARGIN + 10 : -MARGIN - 4, left:right]
    blot[np.random.default_rng(0).random(blot.shape) < 0.6] = 30
    words = load_reader("fa").read_lines([image])[0].words
    worst = min(words, key=lambda word: word.confidence)
    assert worst.box.left < right and worst.box.right > left
    assert worst.confidence < 0.8 < 0.9 < words[0].confidence


def test_a_traced_letter_wins_its_maxnet(amiri):
    glyph = read("کتاب خوب بخوان", amiri, "fa", trace=True).words[0].glyphs[0]
    assert glyph.decision.labels[maxnet(glyph.decision.scores).winner] == glyph.text == "ک"


@pytest.mark.parametrize("shape", [(1, 1), (1, 300), (300, 1), (2, 2), (40, 5000)])
def test_boxes_stay_inside_any_image(shape):
    image = np.random.default_rng(0).choice(np.uint8([0, 255]), shape)
    (line,) = load_reader("fa").read_lines([image])
    for box in [line.box, *(glyph.box for word in line.words for glyph in word.glyphs)]:
        assert 0 <= box.left < box.right <= shape[1]
        assert 0 <= box.top < box.bottom <= shape[0]


def test_a_reader_that_has_read_can_be_sent_to_another_process(amiri):
    image, reader = drawn("کتاب خوب بخوان", amiri)[0], load_reader("fa")
    lines = reader.read_lines([image])
    assert pickle.loads(pickle.dumps(reader)).read_lines([image]) == lines
