import json
import zipfile
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cursive import modelfile
from cursive.errors import ModelError, UsageError
from cursive.learned import model as models
from cursive.learned import wordmodel
from cursive.learned.reader import LearnedReader
from cursive.readers import bundled_model, load_reader
from hamnet.layers import Plan, new_layers

LINE = np.random.default_rng(0).choice(np.uint8([0, 255]), (30, 90))


@pytest.fixture(scope="module")
def tiny(tmp_path_factory):
    plans = [Plan(2, (40, 4), (1, 4)), Plan(2 * 4, rivals=1)]
    layers = tuple(new_layers(plans, 1, np.random.default_rng(0)))
    words = {"ab": 2.0}
    trie, word_list = wordmodel.build(words, " ab"), models.encode_words(words)
    path = tmp_path_factory.mktemp("model") / "tiny.model"
    models.save(models.Model("en", " ab", layers, 5.0, 1.0, " ab", trie, word_list, 0.4), path)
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


def reads_or_is_refused(path):
    try:
        model = models.from_file(modelfile.load(path), path)
    except ModelError as error:
        assert path.name in str(error) and "\n" not in str(error)
    else:
        assert len(LearnedReader(model).read_lines([LINE])) == 1


@given(st.floats(0, 1), st.binary(max_size=4), st.booleans())
def test_damaged_bytes_give_a_clear_error(tiny, tmp_path, where, patch, cut):
    content = tiny.read_bytes()
    at = int(where * len(content))
    (tmp_path / "bad.model").write_bytes(content[:at] + patch + content[at + len(patch) :] * cut)
    reads_or_is_refused(tmp_path / "bad.model")


@given(st.data())
def test_a_sound_zip_with_wrong_contents_gives_a_clear_error(tiny, tmp_path, data):
    file = modelfile.load(tiny)
    junk = st.none() | st.integers() | st.floats() | st.text(max_size=3) | st.lists(st.integers())
    name = data.draw(st.sampled_from([*file.settings, *file.arrays]))
    if name in file.settings:
        file = replace(file, settings={**file.settings, name: data.draw(junk)})
    else:
        array = file.arrays[name].copy()
        array.flat[data.draw(st.integers(0, array.size - 1))] = data.draw(st.integers(0, 255))
        file = replace(file, arrays={**file.arrays, name: array[data.draw(st.integers(0, 1)) :]})
    modelfile.save(file, tmp_path / "bad.model")
    reads_or_is_refused(tmp_path / "bad.model")
