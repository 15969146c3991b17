"""Models that were saved in format 1 open, read as they did, and train further."""

from itertools import groupby, product
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from cursive import modelfile
from cursive.learned import model as models
from cursive.learned import ngram
from cursive.learned.format1.search import Guide, beam_search, weigh
from cursive.readers import load_reader
from cursive.training.adapt import adapt
from cursive.training.fit import loss_of, with_labels
from cursive.training.transcribed import load_lines
from hamnet.layers import softmax

RELEASED = Path(__file__).parents[1] / "models" / "learned-1.model"
SYMBOLS = " abc"
TRIE = ngram.build({"abc": 50, "cab": 5, "ba": 1, "ab ca": 1}, SYMBOLS)


def guide(weight):
    return Guide(TRIE, np.array([0, 1, 2, 3], np.int32), np.zeros(4, np.float32), weight)


def texts_by_brute_force(frames):
    chances = {}
    for path in product(range(frames.shape[1]), repeat=len(frames)):
        text = tuple(label for label, _ in groupby(path) if label)
        chances[text] = chances.get(text, 0) + frames[range(len(frames)), path].prod()
    return chances


def random_frames(seed):
    return softmax(np.random.default_rng(seed).normal(0, 2, (5, 4)).astype(np.float32))


@pytest.mark.parametrize("seed", range(6))
def test_the_search_finds_the_likeliest_text(seed):
    chances = texts_by_brute_force(random_frames(seed))
    labels, _ = beam_search(random_frames(seed), guide(0.0))
    assert tuple(labels) == max(chances, key=chances.get)


@pytest.mark.parametrize("context", ["", "a", "ab", "cc", "ab c"])
def test_the_language_models_probabilities_sum_to_one(context):
    node = 1 + ngram.BOUNDARY
    for letter in context:
        node, _ = ngram.follow(TRIE, node, SYMBOLS.index(letter))
    total = sum(np.exp(-ngram.follow(TRIE, node, s)[1]) for s in range(len(SYMBOLS)))
    assert total == pytest.approx(1, abs=0.1)  # Costs are stored to a tenth of a nat.


def frames_with_last(a, c):
    return np.float32([[0, 1, 0, 0], [0, 0, 1, 0], [0, a, 0, c]])


def test_the_language_model_settles_a_doubt_but_does_not_overrule_the_page():
    assert beam_search(frames_with_last(0.6, 0.4), guide(0.4))[0].tolist() == [1, 2, 3]
    assert beam_search(frames_with_last(0.999, 0.001), guide(0.4))[0].tolist() == [1, 2, 1]


def test_confidence_is_low_only_at_the_doubtful_letter():
    frames = frames_with_last(0.6, 0.4)
    peaks, confidences = weigh(frames, *beam_search(frames, guide(0.4)))
    assert peaks.tolist() == [0, 1, 2]
    assert confidences == pytest.approx([1, 1, 0.4])


def bars():
    image = np.full((40, 120), 255, np.uint8)
    for i, left in enumerate(range(10, 110, 9)):
        image[8 + i % 3 * 4 : 32 - i % 2 * 5, left : left + 3] = 0
    return image


def test_a_released_file_opens_whole():
    model = load_reader(model=RELEASED).model
    assert (model.lang, model.labels, model.words) == ("en", " ab", {"ab": 2.0})
    scores = model.score(np.eye(40, 8, dtype=np.float32))
    assert scores[0] == pytest.approx([0.0049, -0.1033, 0.0313, -0.0742], abs=1e-3)


def test_the_released_fields_still_make_a_model(tmp_path):
    old = load_reader(model=RELEASED).model
    fields = old.layers, old.spread, old.stretch, old.symbols, old.trie, old.word_list, old.weight
    models.save(models.Model("en", " ab", *fields), tmp_path / "made.model")
    assert load_reader(model=tmp_path / "made.model").model.words == old.words


def test_a_released_file_reads_as_it_did_in_that_release():
    (line,) = load_reader(model=RELEASED).read_lines([bars()])
    assert (line.text, line.box) == (" ".join(["ab"] * 18), (3, 8, 119, 32))


def test_a_released_file_trains_further_and_stays_in_its_format(tmp_path):
    Image.fromarray(bars()).save(tmp_path / "1.png")
    (tmp_path / "1.gt.txt").write_text("abc abcab abc")
    base = load_reader(model=RELEASED).model
    models.save(adapt(base, [tmp_path], steps=30).model, tmp_path / "more.model")
    assert modelfile.load(tmp_path / "more.model").format == 1
    more = load_reader(model=tmp_path / "more.model").model
    assert more.labels == " abc" and "abcab" in more.words
    example = load_lines([tmp_path], more, print)[0].example(more)
    assert loss_of(more.network, example) < loss_of(with_labels(base.network, "c"), example)
