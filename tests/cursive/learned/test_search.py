from dataclasses import replace
from itertools import groupby, product

import numpy as np
import pytest

from cursive.learned import ngram, search
from cursive.learned.decoding import decode
from cursive.learned.language import START, Language, as_symbols, learn
from cursive.learned.search import Frame, likely_frames
from hamnet.layers import softmax

SYMBOLS = " *0abc"
COUNTS = {"abc": 50, "cab": 5, "ba": 1, "ab ca": 1}
LANGUAGE = Language("en", learn(COUNTS, SYMBOLS), 0.4, b"{}")


def frames_of(*chances):
    return [Frame(3 * i, 1 - sum(own.values()), own) for i, own in enumerate(chances)]


def texts(frames, language=LANGUAGE):
    words = decode(frames, lambda rtl: language)
    return [["".join(s.label for s in steps) for steps in (w.steps, *w.rivals)] for w in words]


@pytest.mark.parametrize("seed", range(6))
def test_the_search_finds_the_likeliest_text_and_its_probability(seed, monkeypatch):
    monkeypatch.setattr(search, "BEAM", 200)
    monkeypatch.setattr(search, "FAINTEST", 9)
    monkeypatch.setattr(search, "NARROWEST", 1e-5)
    scores = np.random.default_rng(seed).normal(0, 2, (5, 4)).astype(np.float32)
    frames, chances = softmax(scores), {}
    for path in product(range(4), repeat=5):
        text = "".join(" abc"[label] for label, _ in groupby(path) if label)
        chances[text] = chances.get(text, 0) + frames[range(5), path].prod()
    best = search.search(likely_frames(scores, "abc"), replace(LANGUAGE, weight=0), START, "")[0]
    assert best.text == max(chances, key=chances.get)
    assert best.share == pytest.approx(chances[best.text], abs=0.02)


def test_labels_with_one_spelling_pool_their_probabilities():
    (frame,) = likely_frames(np.float32([[9, 0, 0, 0], [0, 9, 9, 9]]) * 3, "aab")
    assert (frame.place, frame.labels) == (1, pytest.approx({"a": 2 / 3, "b": 1 / 3}))


@pytest.mark.parametrize("least", [0, 3])
@pytest.mark.parametrize("context", ["", "a", "ab", "cc", "ab c"])
def test_the_n_grams_probabilities_sum_to_one(context, least):
    model, state = learn(COUNTS, SYMBOLS, least), ngram.START
    for letter in context:
        state, _ = model.follow(state, SYMBOLS.index(letter))
    total = sum(np.exp(-model.follow(state, symbol)[1]) for symbol in range(len(SYMBOLS)))
    assert total == pytest.approx(1, abs=0.1)  # Costs are stored to a tenth of a nat.


def test_the_language_settles_a_doubt_but_does_not_overrule_the_page():
    assert texts(frames_of({"a": 1}, {"b": 1}, {"a": 0.6, "c": 0.4})) == [["abc", "aba"]]
    assert texts(frames_of({"a": 1}, {"b": 1}, {"a": 0.99, "c": 0.01})) == [["aba", "abc"]]


def test_a_books_own_words_are_favoured():
    frames = frames_of({"c": 1}, {"c": 1}, {"a": 0.3, "z": 0.7})
    assert texts(frames)[0][0] == "cca"
    assert texts(frames, LANGUAGE.with_book(["ccz b ccz", "a ccz"]))[0][0] == "ccz"


def test_a_doubtful_space_is_among_a_words_other_readings():
    frames = frames_of({"a": 1}, {"b": 1}, {" ": 0.3}, {"c": 1}, {" ": 1}, {"b": 1}, {"a": 1})
    assert texts(frames) == [["abc", "ab c"], ["ba"]]


def test_frames_beyond_doubt_give_what_the_search_would(monkeypatch):
    frames = [Frame(0, 0.9, {"a": 0.1}), Frame(1, 0, {"a": 1}), Frame(4, 0, {"b": 1})]
    (quick,) = search.search(frames, LANGUAGE, START, "")
    monkeypatch.setattr(search, "_beyond_doubt", lambda frames: [])
    assert [quick] == search.search(frames, LANGUAGE, START, "")


def test_the_n_gram_sees_letters_digits_and_boundaries():
    assert as_symbols("Ába, 12 (z)!", SYMBOLS) == "aba 00 *"
