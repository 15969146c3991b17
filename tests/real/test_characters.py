"""The accuracy reached on real handwriting, on the sets that are quick to learn."""

from functools import cache

import pytest
from rapidfuzz.distance import Levenshtein

from benchmarks.data import data_path
from cursive.chars.composing import compose_word
from cursive.chars.examples import as_examples, load_examples
from cursive.chars.recogniser import Recogniser
from cursive.chars.scoring import evaluate
from cursive.chars.words import read_word


@pytest.fixture(autouse=True)
def needs_the_characters(data):
    data("characters")


@cache
def examples(name, every=1):
    whole = load_examples(data_path("characters", f"{name}.npz"))
    return as_examples(whole.pictures[::every], whole.labels[::every])


@cache
def trained(name, method, **settings):
    return Recogniser.train(examples(f"{name}-train"), method, **settings)


@pytest.mark.parametrize(
    ("name", "method", "least"),
    [
        ("latin-capitals", "gsc", 0.98),
        ("latin-capitals", "fuzzy", 0.92),
        ("latin-capitals", "flat-cross", 0.90),
        ("latin-capitals", "puzzle", 0.67),
        ("cyrillic", "gsc", 0.955),
        ("cyrillic", "hausdorff", 0.91),
    ],
)
def test_a_papers_method_keeps_its_accuracy(name, method, least):
    assert evaluate(trained(name, method), examples(f"{name}-test")).accuracy >= least


def test_a_short_training_of_the_default_already_beats_hog_and_svm_on_persian_digits():
    recogniser = Recogniser.train(examples("persian-digits-train", every=5), steps=300)
    assert evaluate(recogniser, examples("persian-digits-test", every=4)).accuracy > 0.985


def test_words_of_touching_cyrillic_letters_are_read_as_well_as_the_paper_claims():
    test, errors = examples("cyrillic-test"), 0
    for at in range(0, 25, 5):
        word = compose_word(test.pictures[at : at + 5], "touching")
        letters = read_word(trained("cyrillic", "hausdorff"), word)
        errors += Levenshtein.distance([x.label for x in letters], test.labels[at : at + 5])
    assert errors / 25 <= 0.3
