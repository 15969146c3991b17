import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cursive.errors import InputError
from cursive.script.transcripts import read_transcript, visible

TEXT = "قال أبو بكر: لا إله إلا الله"


@pytest.mark.parametrize(
    "content",
    [
        TEXT.encode("utf-8-sig"),
        *(TEXT.encode(name) for name in ("utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1256")),
        f"\r\n{TEXT} \r\n\r\n".encode(),
        unicodedata.normalize("NFD", TEXT).encode(),
        f"\u200f\u202b{TEXT}\u202c\u200e".encode(),
        TEXT.replace(" ", "\u00a0").encode(),
        TEXT.replace("قال", "ﻗﺎﻝ").replace(" لا ", " ﻻ ").replace("الله", "ﷲ").encode(),
    ],
)
def test_a_transcription_reads_the_same_however_it_was_saved(tmp_path, content):
    (tmp_path / "a.gt.txt").write_bytes(content)
    assert read_transcript(tmp_path / "a.gt.txt", pytest.fail) == TEXT


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *((text, "gbk") for text in ("中文", "你好世界", "he said “yes” — twice", "第 3 页")),
        ("中文測試", "big5"),
        ("日本語のテキスト", "shift_jis"),
        ("日本語", "euc_jp"),
        ("한국어 문장", "euc_kr"),
    ],
)
def test_another_code_page_is_refused_or_its_doubt_is_named(tmp_path, text, encoding):
    (tmp_path / "a.gt.txt").write_bytes(text.encode(encoding))
    told = []
    try:
        read_transcript(tmp_path / "a.gt.txt", told.append)
    except InputError as error:
        told.append(str(error))
    (message,) = told
    assert "a.gt.txt" in message and "encoding" in message


@pytest.mark.parametrize(
    "content",
    [TEXT.encode()[:-1], "Привет мир, пока".encode("cp1251"), b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"],
)
def test_a_cut_off_or_binary_file_is_refused_by_name(tmp_path, content):
    (tmp_path / "a.gt.txt").write_bytes(content)
    with pytest.raises(InputError, match=r"a\.gt\.txt"):
        read_transcript(tmp_path / "a.gt.txt")


@given(st.binary(max_size=40) | st.text(max_size=20).map(lambda text: text.encode("utf-16")))
def test_any_bytes_give_text_or_a_clear_error(tmp_path, content):
    (tmp_path / "a.gt.txt").write_bytes(content)
    try:
        text = visible(read_transcript(tmp_path / "a.gt.txt"))
    except InputError as error:
        assert "a.gt.txt" in str(error)
    else:
        assert not any(unicodedata.category(c) in ("Cc", "Cs") for c in text)


@pytest.mark.parametrize(
    ("typed", "seen"),
    [
        ("كِتَـــابٌ", "كتاب"),
        ("أ ـ ب", "أ - ب"),
        ("می‌رود کار‌ها‌", "می‌رود کارها"),
        ("خانهٔ", "خانۀ"),
    ],
)
def test_only_what_can_be_seen_is_a_label(typed, seen):
    assert visible(typed) == seen
