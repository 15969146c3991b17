from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

import cursive
from cursive.errors import InputError, ModelError, UsageError
from cursive.evaluation import evaluate
from cursive.paper.net import Net
from cursive.paper.reader import scale_lines
from cursive.paper.separation import Projection, separate
from cursive.paper.training import average_letters
from cursive.paper.words import find_words
from cursive.readers import load_reader
from cursive.script.alphabet import ALPHABETS
from hamnet import maxnet

LINES = ["کشتی بزرگ پیش از غروب آفتاب به بندر رسید.", "معلم ۲۵ صفحه از کتاب را با دقت خواند."]


def glyphs_of(line):
    return [glyph for word in line.words for glyph in word.glyphs]


def letters_of(image, net):
    [line] = scale_lines([image])
    projection = Projection(line.bits)
    return [list(separate(projection, word, net)) for word in find_words(line.bits)]


@pytest.mark.parametrize("alef", [20, 34, 80])
def test_lines_in_a_known_font_are_mostly_read_at_any_size(reader, draw, alef):
    lines = reader.read_lines([draw(text, alef) for text in LINES])
    assert evaluate(zip(LINES, (line.text for line in lines), strict=True)).cer <= 25


def test_the_bundled_prototypes_read_the_typewritten_sample(samples):
    path = samples / "pages" / "typewritten.tif"
    [page] = cursive.read(path, method="paper")
    assert evaluate([(path.with_suffix(".gt.txt").read_text("utf-8"), page.text)]).cer <= 3


@pytest.mark.parametrize("lang", ["fa", "ar"])
def test_a_bundled_net_has_exactly_one_prototype_of_plain_bits_a_class(lang):
    net = load_reader(lang, "paper").net
    assert len(set(net.classes)) == len(net.classes) == len(net.hamming.prototypes_)
    assert {*ALPHABETS[lang].letters, "لا"} <= {form.text for form in net.classes}
    assert np.array_equal(net.hamming.prototypes_.ravel(), net.prototypes.ravel())


def test_a_score_is_the_bits_that_agree_and_maxnet_has_a_fixed_epsilon(reader, draw):
    net = reader.net
    for letter in letters_of(draw(LINES[0]), net)[0]:
        run = letter.trace.competition
        assert np.array_equal(run.history[0], (net.prototypes == letter.window).sum(axis=(1, 2)))
        assert set(run.epsilons) == {net.epsilon} and 0 < net.epsilon < 1 / len(net.classes)
        assert np.flatnonzero(run.history[-1]).tolist() == [letter.winner]


def test_each_cut_is_at_the_winners_true_width_and_reading_goes_on_from_it(reader, draw):
    letters = letters_of(draw("محکمه را باز کرد"), reader.net)[0]
    assert [str(reader.net.classes[x.winner]) for x in letters] == ["مـ", "ـحـ", "ـکـ", "ـمـ", "ـه"]
    for letter, following in pairwise(letters):
        assert following.right == letter.left == letter.start - reader.net.widths[letter.winner]


def test_the_width_is_estimated_from_the_rises_and_falls():
    line = np.zeros((20, 60), bool)
    line[15:17], line[5:17, 8::12] = True, True
    assert Projection(line).width == 12


def test_unjoined_forms_inside_a_word_are_spelled_with_a_half_space(reader, draw):
    assert reader.read_lines([draw("او با ما می\u200cماند")])[0].text.endswith("می\u200cماند")


def test_a_short_line_takes_the_size_of_its_page(reader, draw):
    assert reader.read_lines([draw(LINES[0]), draw("حق")])[1].text == "حق"


def test_a_traced_decision_replays_the_very_run(reader, draw):
    [line] = reader.read_lines([draw("باران آمد")], trace=True)
    assert line.text
    for glyph in glyphs_of(line):
        run = maxnet(glyph.decision.scores, glyph.decision.epsilon)
        assert glyph.decision.labels[run.winner].strip("ـ") == glyph.text
        assert (run.iterations, run.history[0].max()) == (glyph.iterations, glyph.score)


@pytest.mark.parametrize("shade", [0, 255])
@pytest.mark.parametrize("shape", [(1, 1), (40, 300)])
def test_an_image_of_one_shade_has_no_words(reader, shape, shade):
    assert reader.read_lines([np.full(shape, shade, np.uint8)])[0].text == ""


@pytest.mark.parametrize("shape", [(3, 19), (19, 3), (30, 60)])
def test_boxes_stay_inside_an_image_of_noise(reader, shape):
    image = np.random.default_rng(1).integers(0, 256, shape, np.uint8)
    glyphs = glyphs_of(reader.read_lines([image])[0])
    assert glyphs
    for left, top, right, bottom in (glyph.box for glyph in glyphs):
        assert 0 <= left < right <= shape[1] and 0 <= top < bottom <= shape[0]


def test_english_and_a_font_without_the_letters_are_refused(dejavu):
    with pytest.raises(UsageError, match="--method classic"):
        average_letters([dejavu], (), "en")
    with pytest.raises(InputError, match=r"cmr10.ttf: the font lacks the Persian letters"):
        average_letters([dejavu.with_name("cmr10.ttf")], (), "fa")


@pytest.mark.parametrize(
    "damage",
    [
        lambda file: replace(file, settings={**file.settings, "lang": "xx"}),
        lambda file: replace(file, settings={**file.settings, "classes": [["ا"]]}),
        lambda file: replace(file, arrays={}),
        lambda file: replace(file, arrays={**file.arrays, "widths": -file.arrays["widths"]}),
    ],
)
def test_a_damaged_model_is_refused_by_name(reader, damage):
    with pytest.raises(ModelError, match=r"^x\.model: "):
        Net.from_file(damage(reader.net.to_file()), Path("x.model"))
