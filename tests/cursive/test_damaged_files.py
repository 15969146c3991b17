"""Fuzz the loaders of models and transcriptions: each gives a result or a one-line error."""

import copy
import io
import json
import unicodedata
import zipfile
from dataclasses import replace
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cursive import modelfile
from cursive.errors import InputError, ModelError
from cursive.learned.language import Language, learn
from cursive.learned.model import save
from cursive.readers import bundled_model, load_reader
from cursive.script.transcripts import read_transcript

ODD_VALUES = [None, "", "x", "\ud800", -1, 0, 1, 0.5, 10**9, float("nan"), True, [], [0, 0], {}]
ODD_ARRAYS = {
    "empty": lambda a: a[:0],
    "short": lambda a: a[:-1],
    "narrow": lambda a: a[..., :1],
    "flat": lambda a: a.ravel(),
    "single": lambda a: a.ravel()[0],
    "reversed": lambda a: a[::-1],
    "zero": lambda a: np.zeros_like(a),
    "negative": lambda a: np.full_like(a, np.array(-7).astype(a.dtype)),
    "huge": lambda a: np.full_like(a, np.array(2**30).astype(a.dtype)),
    "nan": lambda a: np.full(a.shape, np.nan, np.float32),
    "text": lambda a: np.full(a.shape, "a"),
}
methods = pytest.mark.parametrize("method", ["learned", "classic", "paper"])


@cache
def bundled(method):
    """The model as one file: a bundled learned one keeps its networks in others."""
    if method != "learned":
        return modelfile.load(bundled_model("fa", method))
    model = load_reader("fa").model
    small = Language("fa", learn({"اب": 1}, " *اب"), 0.4, b"{}", ("با",))
    with TemporaryDirectory() as folder:
        save(replace(model, language=small), Path(folder, "whole.model"))
        return modelfile.load(Path(folder, "whole.model"))


def write_unchecked(path, kind, settings, arrays):
    with zipfile.ZipFile(path, "w") as archive:
        header = {"format": modelfile.FORMAT_VERSION, "kind": kind, "settings": settings}
        archive.writestr(modelfile.HEADER, json.dumps(header))
        for name, array in arrays.items():
            np.save(content := io.BytesIO(), array)
            archive.writestr(f"{name}.npy", content.getvalue())


def assert_reads_or_is_refused(path):
    try:
        reader = load_reader(model=path)
    except ModelError as error:
        assert str(error).startswith(str(path)) and "\n" not in str(error)
    else:
        strokes = np.full((40, 90), 255, np.uint8)
        strokes[24:28, 10:80] = strokes[6:28, 40:44] = strokes[18:28, 76:80] = 0
        (line,) = reader.read_lines([strokes])
        assert line.text.encode().decode() == line.text
    path.unlink()


@methods
@given(data=st.data())
def test_a_model_with_damaged_bytes_is_refused_or_reads(tmp_path, method, data):
    content = bytearray(bundled_model("fa", method).read_bytes())
    places = st.integers(-2000, 500) | st.integers(0, len(content) - 1)
    content[data.draw(places)] ^= data.draw(st.integers(1, 255))
    (path := tmp_path / "x.model").write_bytes(content[: data.draw(st.none() | places)])
    assert_reads_or_is_refused(path)


@methods
@given(data=st.data())
def test_a_model_with_an_odd_setting_is_refused_or_reads(tmp_path, method, data):
    model = bundled(method)
    holder = settings = copy.deepcopy(model.settings)
    while True:
        key = data.draw(
            st.sampled_from(list(holder) if type(holder) is dict else range(len(holder)))
        )
        if not (type(holder[key]) in (dict, list) and holder[key] and data.draw(st.booleans())):
            break
        holder = holder[key]
    holder[key] = data.draw(st.sampled_from(ODD_VALUES))
    write_unchecked(path := tmp_path / "x.model", model.kind, settings, model.arrays)
    assert_reads_or_is_refused(path)


@methods
@given(data=st.data(), change=st.sampled_from(sorted(ODD_ARRAYS)))
def test_a_model_with_an_odd_array_is_refused_or_reads(tmp_path, method, data, change):
    model = bundled(method)
    name = data.draw(st.sampled_from(sorted(model.arrays)))
    arrays = {**model.arrays, name: ODD_ARRAYS[change](model.arrays[name])}
    write_unchecked(path := tmp_path / "x.model", model.kind, model.settings, arrays)
    assert_reads_or_is_refused(path)


@given(
    text=st.text() | st.text("سلام ‌\r\n\ufeff"),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1256"]),
    noise=st.binary(max_size=6),
    place=st.integers(0, 30),
)
def test_a_damaged_transcription_is_refused_or_gives_text(tmp_path, text, encoding, noise, place):
    content = text.encode(encoding, "replace")
    (path := tmp_path / "x.gt.txt").write_bytes(content[:place] + noise + content[place + 1 :])
    try:
        found = read_transcript(path)
    except InputError as error:
        assert str(error).startswith(str(path)) and "\n" not in str(error)
    else:
        assert unicodedata.is_normalized("NFC", found)
        assert not {unicodedata.category(c) for c in found.replace("\n", "")} & {"Cc", "Cs"}
