import json
import zipfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from cursive import modelfile
from cursive.errors import ModelError, UsageError
from cursive.learned import model as models
from cursive.learned.language import Language, learn
from cursive.learned.network import Network
from cursive.readers import bundled_model, load_reader
from hamnet.layers import Plan, new_layers

RELEASED = Path(__file__).parents[1] / "models"


@pytest.fixture(scope="module")
def tiny(tmp_path_factory):
    plans = [Plan(4, (40, 4), (1, 4), rivals=1, rectify=True, unfold=2), Plan(6, rivals=1)]
    layers = tuple(new_layers(plans, 1, np.random.default_rng(0)))
    network = Network(layers, " ab", ("", "\u0301")).calibrated([np.eye(40, dtype="f")])
    language = Language("en", learn({"ab": 2.0}, " *ab"), 0.4, b"{}").with_book(["ba ab"])
    path = tmp_path_factory.mktemp("model") / "tiny.model"
    models.save(models.Model(network, language), path)
    return path


@pytest.mark.parametrize("lang", ["fa", "ar", "ur", "en"])
def test_a_bundled_model_is_small_and_knows_its_language(lang):
    path = bundled_model(lang, "learned")
    assert path.stat().st_size < 10_000_000
    assert load_reader(model=path).lang == lang


def test_saving_a_loaded_model_changes_nothing(tiny, tmp_path):
    models.save(load_reader(model=tiny).model, tmp_path / "again.model")
    assert (tmp_path / "again.model").read_bytes() == tiny.read_bytes()


def test_a_model_for_another_language_is_refused(tiny):
    with pytest.raises(UsageError, match="--lang en"):
        load_reader("fa", model=tiny)


def test_a_newer_format_asks_for_an_upgrade(tmp_path):
    with zipfile.ZipFile(tmp_path / "new.model", "w") as archive:
        archive.writestr("header.json", json.dumps({"format": modelfile.FORMAT_VERSION + 1}))
    with pytest.raises(ModelError, match=r"new\.model.*Upgrade"):
        load_reader(model=tmp_path / "new.model")


def test_a_pickle_inside_a_model_is_refused(tiny, tmp_path):
    path = tmp_path / "pickled.model"
    path.write_bytes(tiny.read_bytes())
    with zipfile.ZipFile(path, "a") as archive, archive.open("extra.npy", "w") as member:
        np.save(member, np.array([{}]), allow_pickle=True)
    with pytest.raises(ModelError, match="damaged"):
        load_reader(model=path)


def test_a_file_of_format_2_opens_whole():
    model = load_reader(model=RELEASED / "learned-2.model").model
    assert (model.lang, model.labels, model.language.book) == ("en", " ab", ("ba ab",))
    ink = np.eye(40, 8, dtype=np.float32)
    assert model.score(ink)[0] == pytest.approx(
        [-0.0138, -0.0144, 0.0361, 0.0145, 0.0259, -0.0094], abs=1e-3
    )
    assert model.network.score_quickly(ink) == pytest.approx(model.score(ink), abs=0.01)


@pytest.mark.parametrize("name", ["ranges", "children", "symbol", "cost"])
def test_an_array_that_does_not_fit_the_rest_is_refused(tiny, tmp_path, name):
    file = modelfile.load(tiny)
    arrays = {**file.arrays, name: file.arrays[name][:-1]}
    modelfile.save(replace(file, arrays=arrays), tmp_path / "cut.model")
    with pytest.raises(ModelError, match="damaged"):
        load_reader(model=tmp_path / "cut.model")


def test_vowels_are_refused_by_a_model_that_cannot_read_them():
    with pytest.raises(UsageError, match="--vowels"):
        load_reader(model=RELEASED / "learned-1.model", vowels=True)
