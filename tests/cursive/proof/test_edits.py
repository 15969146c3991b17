"""The log of edits: what survives, what is undone, and what is refused."""

import json

import pytest

from cursive.batch.job import Job
from cursive.errors import InputError, OutputError
from cursive.proof import misreadings
from cursive.proof.actions import Conflict, LineEdit, edit_lines, turn
from cursive.proof.book import Book
from cursive.proof.edits import Edits
from cursive.proof.inputs import PageKey

FORMAT_1 = """
{"format":1,"time":"2026-01-01T10:00:00+00:00","edit":1,"parts":1,"what":"typing","file":"b.pdf",\
"checksum":"c","page":2,"lines":[{"id":"a1","box":[1,2,30,14],"area":[1,2,30,14],"words":[{"text":\
"کتاب","box":[1,2,30,14],"confidence":1.0,"alternatives":[],"settled":true,"tab":false}],"rtl":true\
,"baseline":[[1,11],[30,11]],"checked":true,"deleted":false}],"blocks":[{"kind":"table","lines":\
["a1"],"box":[0,0,40,20],"column":0,"level":0,"runs_on":false,"cells":[{"lines":["a1"],"box":\
[0,0,40,20],"row":0,"column":0,"row_span":1,"column_span":1}]}]}
{"format":1,"time":"2026-01-01T10:00:01+00:00","undo":1}
{"format":1,"time":"2026-01-01T10:00:02+00:00","redo":1}"""


def texts(book):
    return [book.page(index).text for index in range(len(book.leaves))]


def correct_everywhere(book):
    texts(book)
    places = [found.place for found in misreadings.find(book, "tbe")]
    misreadings.correct(book, "tbe", "the", places)


def test_a_log_in_format_1_opens(tmp_path):
    (path := tmp_path / "edits.jsonl").write_text(FORMAT_1, "utf-8")
    edits = Edits(path, pytest.fail)
    ((_, change),) = edits.changes(PageKey("b.pdf", "c", 2))
    edits.close()
    assert (change.lines[0].text, change.lines[0].checked) == ("کتاب", True)
    assert change.blocks[0].cells[0].lines == ("a1",)


def test_edits_and_their_history_outlast_the_process_and_nothing_is_read_twice(
    book, reopen, change, script
):
    first = texts(book)
    change(book, 0, 1, text="Once the cat sat")
    change(book, 0, 3, deleted=True)
    turn(book, "undo", 2)
    book = reopen()
    assert book.page(0).text_lines[1:] == ["Once the cat sat", "on tbe mat all day.", "x~x"]
    turn(book, "redo", 2)
    assert "x~x" not in book.page(0).text
    turn(book, "undo", 2)
    turn(book, "undo", 1)
    assert (texts(book), script.calls) == (first, 3)


def test_an_edit_cut_short_anywhere_counts_whole_or_not_at_all(book, reopen, change):
    change(book, 1, 0, text="Kept")
    before, log = texts(book), book.folder / "edits.jsonl"
    start = log.stat().st_size
    correct_everywhere(book)
    content = log.read_bytes()
    assert texts(book) != before
    second_part = content.rindex(b"\n")
    for end in start + 1, start + 90, second_part, second_part + 90, len(content) - 1:
        log.write_bytes(content[:end])
        book = reopen()
        assert texts(book) == before
        change(book, 1, 0, text="After")
        assert texts(reopen()) == [before[0], "After", before[2]]


def test_a_damaged_line_is_reported_and_spoils_no_other(book, reopen, change, warnings):
    change(book, 0, 0, text="Lost")
    change(book, 1, 0, text="Kept")
    log = book.folder / "edits.jsonl"
    log.write_bytes(log.read_bytes().replace(b'"words"', b'"w\xff', 1))
    assert reopen().page(1).text == "Kept"
    assert "line 2" in warnings[0]


def test_a_later_format_is_refused_and_left_alone(book, reopen):
    (log := book.folder / "edits.jsonl").write_text(content := json.dumps({"format": 2}))
    with pytest.raises(InputError, match="Upgrade"):
        reopen()
    assert log.read_text() == content


def test_an_edit_from_a_stale_view_changes_nothing(book, change):
    one, two = book.proof(0).sheet.in_order()[:2]
    change(book, 0, 1, text="First tab")
    with pytest.raises(Conflict):
        edit_lines(book, {0: [LineEdit(one.id, 0, "Second"), LineEdit(two.id, 0, "tab")]})
    with pytest.raises(Conflict):
        turn(book, "undo", 7)
    assert book.page(0).text_lines[:2] == ["A short story", "First tab"]


def test_a_second_editor_is_kept_out_of_the_folder(book, script):
    with pytest.raises(OutputError, match="another cursive proof"):
        Book([script.folder], book.out, Job("en"))


def test_edits_to_a_renamed_file_are_reported_and_come_back(book, reopen, change, script, warnings):
    change(book, 1, 0, text="Kept")
    (script.folder / "2.png").rename(script.folder / "2b.png")
    (book := reopen()).warn_of_strays()
    assert "edits to 2.png" in warnings[0]
    (script.folder / "2b.png").rename(script.folder / "2.png")
    assert reopen().page(1).text == "Kept"


def test_the_language_is_remembered(book, reopen):
    assert reopen(lang=None).with_reader(lambda reader: reader.lang) == "en"


def test_a_misreading_is_found_as_a_word_and_corrected_as_one_edit(book, change):
    first = texts(book)
    assert len(list(misreadings.find(book, "tbe", inside_words=True))) == 4
    change(book, 0, 2, checked=True)
    correct_everywhere(book)
    assert book.page(0).text_lines[1:3] == ["Once the cat sat", "on tbe mat all day."]
    assert book.page(2).text == "Then the, dog came\nand atbe left"
    turn(book, "undo", 2)
    assert texts(book) == first


def test_vowels_are_remembered_until_they_are_turned_off(script, tmp_path):
    for given, expected in (True, True), (None, True), (False, False):
        with Book([script.folder], tmp_path / "out", Job("auto"), vowels=given) as book:
            assert book.with_reader(lambda reader: reader.vowels) is expected
