from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from cursive.classic.prototypes import Prototypes
from cursive.classic.reader import ClassicReader
from cursive.classic.specimens import draw_specimens
from cursive.classic.training import average_fonts, train_classic
from cursive.errors import InputError, ModelError, UsageError
from cursive.evaluation import evaluate
from cursive.readers import load_reader
from cursive.script.alphabet import ALPHABETS, JOINS_BACKWARD, JOINS_BOTH_SIDES


@pytest.mark.parametrize("lang", ["fa", "ar"])
def test_the_bundled_prototypes_hold_the_whole_alphabet(lang):
    prototypes, alphabet = load_reader(lang, "classic").prototypes, ALPHABETS[lang]
    held = set(zip(prototypes.texts, map(tuple, prototypes.joins.tolist()), strict=True))
    for text in [*alphabet.letters, *alphabet.digits, *"،؛؟.:!()«»", "لا", "لآ", "لأ", "لإ"]:
        rights = {False, text[0] in JOINS_BACKWARD}
        lefts = {False, text[-1] in JOINS_BOTH_SIDES and text != "ى"}
        assert {(text, (right, left)) for right in rights for left in lefts} <= held


def test_a_class_begins_with_its_average_over_the_fonts(dejavu):
    fonts = [dejavu, dejavu.with_name("DejaVuSerif.ttf"), dejavu.with_name("DejaVuSansMono.ttf")]
    shapes = [shape for font in fonts for shape in draw_specimens(font, ALPHABETS["en"])]
    examples = np.array([shape[0].bits for shape in shapes if shape[0].text == "a"])
    prototypes = average_fonts(fonts, "en")
    first = prototypes.bits[prototypes.texts.index("a")]
    assert np.array_equal(first, examples.sum(axis=0) >= 2)
    assert not (first == examples).all(axis=1).any()


def test_a_trained_file_reads_its_font(tmp_path, amiri, draw):
    train_classic([amiri], "ar", tmp_path / "amiri.model")
    reader, text = (
        load_reader(model=tmp_path / "amiri.model"),
        "هذا كتاب جديد عن الطيور التي تهاجر في الخريف",
    )
    assert (reader.lang, reader.method) == ("ar", "classic")
    assert evaluate([(text, reader.read_lines([draw(text, font=amiri)])[0].text)]).cer <= 5


def test_english_is_read_from_left_to_right(dejavu, draw):
    reader, text = ClassicReader(average_fonts([dejavu], "en")), "The quick brown dog ran 42 km."
    assert reader.read_lines([draw(text, rtl=False)])[0].text == text


def test_a_font_without_the_letters_is_named(dejavu):
    with pytest.raises(InputError, match=r"cmr10.ttf: the font lacks the Persian letters"):
        average_fonts([dejavu.with_name("cmr10.ttf")], "fa")


def test_training_needs_a_font_and_will_not_overwrite_it(tmp_path):
    with pytest.raises(UsageError, match="--font"):
        train_classic([], "fa", tmp_path / "x.model")
    with pytest.raises(UsageError, match="overwrite"):
        train_classic([tmp_path / "x.ttf"], "fa", tmp_path / "x.ttf")


@pytest.mark.parametrize(
    "damage",
    [
        lambda file: replace(file, kind="learned"),
        lambda file: replace(file, settings={**file.settings, "lang": "xx"}),
        lambda file: replace(file, settings={**file.settings, "texts": ["ا"]}),
        lambda file: replace(file, arrays={}),
        lambda file: replace(file, arrays={**file.arrays, "widths": -file.arrays["widths"]}),
        lambda file: replace(file, arrays={**file.arrays, "bits": file.arrays["bits"][:, 1:]}),
    ],
)
def test_a_damaged_model_is_refused_by_name(reader, damage):
    with pytest.raises(ModelError, match=r"^x\.model: "):
        Prototypes.from_file(damage(reader.prototypes.to_file()), Path("x.model"))
