"""What is printed is what is written: numbers, signs, marks, scripts and directions."""

import numpy as np
import pytest
from PIL import Image
from typer.testing import CliRunner

import cursive
from cursive.cli import app
from cursive.evaluation import evaluate
from cursive.readers import load_reader
from cursive.rendering.scan import scan
from cursive.rendering.typeface import Typeface
from cursive.rendering.typeset import typeset

VOWELLED = "دَرَسَ عُمَرُ فِي بَيْتِهِ"


@pytest.fixture(scope="module")
def drawn(amiri, dejavu):
    def draw(text, rtl, font=amiri):
        faces = [Typeface.with_height(path, 36) for path in (font, dejavu)]
        ink = np.pad(typeset(text, faces, rtl).coverage, 12) / np.float32(255)
        return scan(ink, np.random.default_rng(0))

    return draw


@pytest.mark.parametrize(
    ("lang", "text"),
    [
        ("fa", "بهای آن ۳۰۰۰۰۰ تومان و سود آن ۴٫۷٪ است"),
        ("fa", "ساعت ۰۸:۴۵ روز ۱۳۹۹/۱۱/۰۰ آمد"),
        ("fa", "اتفاقاً نامهٔ رئیس واقعاً مؤثر بود"),
        ("fa", "به sales@shop.com یا https://shop.com/cart سر بزن"),
        ("en", "It costs €75 or £25 & more [see § 4]"),
        pytest.param(
            "en",
            "It costs €30 or £25 & more [see § 4]",
            marks=pytest.mark.xfail(reason="A very wide glyph is now and then named twice."),
        ),
        ("en", "The señor read his Kitāb in a café"),
        ("en", "She said “yes” to the plan"),
        ("en", "They call it مدرسة in the old town."),
    ],
)
def test_a_line_is_written_as_printed(drawn, lang, text):
    assert load_reader(lang).read_lines([drawn(text, lang != "en")])[0].text == text


def test_a_sign_without_a_label_is_not_passed_off_as_another(drawn, dejavu):
    (line,) = load_reader("en").read_lines([drawn("the sum ∑ of all terms", False, dejavu)])
    assert line.words[2].text == "\ufffd" or line.words[2].confidence < 0.5


def test_vowels_are_written_only_when_asked_for(drawn, tmp_path):
    Image.fromarray(drawn(VOWELLED, True)).save(path := tmp_path / "line.png")
    text = cursive.read(path, "ar", layout="line", vowels=True)[0].text
    assert evaluate([(VOWELLED, text)], exact=True).character_errors <= 3  # of its 10 marks
    assert cursive.read(path, "ar", layout="line")[0].text == "درس عمر في بيته"
    result = CliRunner().invoke(
        app, ["read", str(path), "--lang", "ar", "--layout", "line", "--vowels"]
    )
    assert result.stdout == text + "\n"


def test_an_english_line_on_a_persian_page_runs_from_the_left(drawn):
    texts = ["این دفتر هر روز باز است.", "The office opens every day."]
    lines = load_reader("fa").read_lines([drawn(texts[0], True), drawn(texts[1], False)])
    assert [(line.text, line.rtl) for line in lines] == list(zip(texts, [True, False], strict=True))


@pytest.mark.parametrize(
    ("lang", "text"),
    [
        ("fa", "پدرم دیروز یک گلدان بزرگ خرید"),
        ("ar", "يعمل أخي في المكتبة القديمة"),
        ("ur", "میرے بھائی نے ایک بڑی گاڑی خریدی ہے"),
        ("en", "My father bought a large vase"),
        ("fa", "۱۲۳۴"),
    ],
)
def test_the_language_is_told_from_the_page(drawn, lang, text):
    (page,) = cursive.read(drawn(text, lang != "en"), "auto", layout="line")
    assert (page.lang, page.text) == (lang, text)


def test_a_doubtful_word_has_its_other_readings(drawn):
    one, other = (drawn(f"او {word} را دید", True).astype(float) for word in ("حال", "خال"))
    blends = [(one + share * (other - one)).astype(np.uint8) for share in np.linspace(0, 1, 41)]
    words = [line.words[1] for line in load_reader("fa").read_lines(blends)]
    doubtful = min(words, key=lambda word: word.confidence)
    assert {doubtful.text, doubtful.alternatives[0]} == {"حال", "خال"}
    assert doubtful.confidence < 0.9 < words[0].confidence
