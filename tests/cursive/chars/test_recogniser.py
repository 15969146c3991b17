from dataclasses import replace
from pathlib import Path

import cv2
import numpy as np
import pytest

from cursive import modelfile
from cursive.chars import pen
from cursive.chars.examination import examine
from cursive.chars.examples import as_examples
from cursive.chars.ideals import ALPHABETS, ideal_letters
from cursive.chars.methods import METHODS, fuzzy
from cursive.chars.recogniser import BlankImageWarning, Recogniser, winners
from cursive.chars.scoring import evaluate
from cursive.errors import InputError, ModelError, UsageError

LETTERS = "LOTXZ"
BLANK = np.zeros((5, 5), bool)


def turned(degrees):
    pictures = [np.pad(p, 20).astype(np.uint8) for p in ideal_letters(LETTERS).pictures]
    turns = [cv2.getRotationMatrix2D((50, 60), angle, 0.8) for angle in degrees]
    images = [cv2.warpAffine(p, turn, (140, 140)) for turn in turns for p in pictures]
    return as_examples(images, list(LETTERS) * len(degrees))


KNOWN, UNSEEN = turned([-6, -2, 2, 6]), turned([-3, 4])


@pytest.fixture(scope="module", params=METHODS)
def recogniser(request):
    settings = {"steps": 25} if request.param == "layers" else {}
    return Recogniser.train(KNOWN, request.param, **settings)


def test_every_method_names_letters_that_it_has_not_seen(recogniser):
    assert recogniser.predict(UNSEEN.pictures) == list(UNSEEN.labels)


def test_a_saved_model_gives_the_same_ranking(recogniser, tmp_path):
    recogniser.save(tmp_path / "model")
    picture = UNSEEN.pictures[0]
    assert Recogniser.load(tmp_path / "model").rank(picture) == recogniser.rank(picture)


def test_a_model_whose_arrays_do_not_fit_is_refused(recogniser, tmp_path):
    recogniser.save(tmp_path / "model")
    whole = modelfile.load(tmp_path / "model")
    for name, array in whole.arrays.items():
        modelfile.save(replace(whole, arrays={**whole.arrays, name: array[1:]}), tmp_path / "model")
        with pytest.raises(ModelError, match="damaged"):
            Recogniser.load(tmp_path / "model")


def test_a_blank_image_is_an_error(recogniser):
    with pytest.raises(InputError, match="blank"):
        recogniser.rank(np.full((9, 9), 255, np.uint8))


@pytest.mark.parametrize("shape", [(1, 1), (1, 300), (300, 1), (2, 2)])
def test_a_dot_or_a_dash_is_ranked_without_nan(recogniser, shape):
    assert not np.isnan(recogniser.scores([np.ones(shape, bool)])).any()


def test_a_drawing_is_examined_step_by_step(recogniser):
    found = examine(pen.draw([[(0, 0), (160, 200)], [(160, 0), (0, 200)]]), [recogniser])
    assert found.scaled.shape == (100, 100)
    assert 0 < found.thinned.sum() < found.scaled.sum()
    assert set(found.strokes) == {"l", "r"}
    assert found.opinions[0].ranked[0].label == "X"


@pytest.mark.parametrize(
    ("method", "settings"),
    [
        ("gsc", {"tune": "sigma"}),
        ("gsc", {"tune": "groups"}),
        ("gsc-weighted", {"measure": "hamming"}),
        ("hamming-net", {"measure": "kulzinsky", "features": "gsc", "prototypes": 2}),
        ("flat-cross", {"size": 100, "scaling": "nearest", "stretch": 1.0}),
        ("hausdorff", {"variant": "modified"}),
        ("hausdorff", {"variant": "partial"}),
        ("puzzle", {"mask": "1101", "matching": "symmetric"}),
    ],
)
def test_other_settings_work_too(method, settings):
    assert evaluate(Recogniser.train(KNOWN, method, **settings), UNSEEN).accuracy == 1


def test_the_fuzzy_ranking_lists_every_ideal_by_rising_distance():
    ideals = ideal_letters()
    ranked = Recogniser.train(ideals, "fuzzy", size=100).rank(ideals.pictures[4])
    assert ranked[:1] == [("E", 0)]
    assert len(ranked) == 26
    assert (np.diff([candidate.score for candidate in ranked]) >= 0).all()


def test_the_shortlist_keeps_the_nearest_reference(monkeypatch):
    full = Recogniser.train(KNOWN, "fuzzy")
    monkeypatch.setattr(fuzzy, "FEW_REFERENCES", 0)
    short = Recogniser.train(KNOWN, "fuzzy", shortlist=4)
    assert all(short.rank(p) == full.rank(p)[:1] for p in UNSEEN.pictures)


@pytest.mark.parametrize("matching", ["exact", "probability"])
def test_labels_with_one_string_tie(matching):
    ell, _, tee = KNOWN.pictures[:3]
    twins = as_examples([ell, ell, tee], ["K", "M", "T"])
    recogniser = Recogniser.train(twins, "puzzle", matching=matching)
    assert winners(recogniser.rank(ell)) == ["K", "M"]
    assert evaluate(recogniser, twins).ties == 2


def test_a_released_puzzle_model_scores_as_it_did():
    recogniser = Recogniser.load(Path(__file__).parents[1] / "models" / "puzzle-1.model")
    ranked = recogniser.rank(pen.draw([[(0, 0), (0, 90), (60, 90)]]))
    assert ranked[:3] == [
        ("J", pytest.approx(1.000, abs=1e-3)),
        ("L", pytest.approx(1.000, abs=1e-3)),
        ("E", pytest.approx(0.333, abs=1e-3)),
    ]


def test_the_report_counts_blank_unknown_and_confused_examples():
    recogniser = Recogniser.train(KNOWN, "hamming")
    ell = KNOWN.pictures[0]
    with pytest.warns(BlankImageWarning, match="image 2"):
        report = evaluate(recogniser, as_examples([ell, ell, BLANK], ["L", "?", "L"]))
    assert (report.correct, report.total, report.unmatched, report.unknown) == (1, 3, 1, 1)
    assert report.confusions == [("?", "L", 1)]
    assert report.by_label == {"?": 0, "L": 0.5}


def test_a_label_with_only_blank_images_is_an_error():
    with pytest.warns(BlankImageWarning), pytest.raises(InputError, match="label b is blank"):
        Recogniser.train(as_examples([~BLANK, BLANK], ["a", "b"]), "gsc")


@pytest.mark.parametrize(
    "settings", [{"mask": "1"}, {"sigma": np.nan}, {"neighbours": 1.5}, {"measure": "cosine"}]
)
def test_a_bad_setting_is_named(settings):
    with pytest.raises(UsageError, match=next(iter(settings))):
        Recogniser.train(KNOWN, "gsc", **settings)


@pytest.mark.parametrize("alphabet", ALPHABETS)
def test_the_default_font_draws_every_named_alphabet(alphabet):
    assert "".join(ideal_letters(alphabet).labels) == ALPHABETS[alphabet]


def test_a_letter_that_the_font_lacks_is_an_error():
    with pytest.raises(InputError, match="has no '字'"):
        ideal_letters("A字")
