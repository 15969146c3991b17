"""A new model reads the book again, and no correction is lost to it."""

import shutil
from dataclasses import replace

import pytest

from cursive.document import Box, Glyph, Line
from cursive.proof import blocks
from cursive.proof.actions import add_line, edit_blocks, layout_version


def shouting(page):
    def loud(word):
        box = word.box._replace(left=word.box.left + 1)
        return replace(word, glyphs=(Glyph(word.text.upper(), box, 1),), box=box)

    def block_of(block):
        lines = (replace(line, words=tuple(map(loud, line.words))) for line in block.lines)
        return replace(block, lines=tuple(lines))

    return page.with_blocks(map(block_of, page.blocks))


def in_one_line(page):
    words = tuple(word for line in shouting(page).lines for word in line.words)
    return replace(page, lines=(Line(words, Box.around(word.box for word in words)),))


@pytest.fixture
def read_again(script, reopen):
    def with_another_model(edit):
        script.edit = edit
        return reopen(lang="fa")

    return with_another_model


def test_only_what_nobody_vouched_for_changes(book, change, read_again):
    change(book, 0, 0, checked=True)
    change(book, 0, 1, text="Once the cat sat")
    change(book, 0, 2, accepted=(2,))
    change(book, 0, 3, deleted=True)
    lines = read_again(shouting).page(0).text_lines
    assert lines == ["A short story", "ONCE the CAT SAT", "ON TBE mat ALL DAY."]


def test_a_page_that_is_all_checked_is_not_read_again(book, change, read_again, script):
    change(book, 1, 0, checked=True)
    assert read_again(shouting).page(1).text == "Nothing is wrong here"
    assert script.calls == 1


def test_lines_that_are_divided_anew_neither_vanish_nor_double(book, change, read_again):
    change(book, 0, 1, text="Once the cat sat")
    before = book.page(0).text_lines
    assert read_again(in_one_line).page(0).text_lines == before


def test_the_order_and_kinds_of_blocks_are_kept(book, read_again):
    version = layout_version(book.proof(0).sheet)
    edit_blocks(
        book, 0, version, "", lambda old: blocks.moved(blocks.with_kind(old, 0, "heading", 2), 0, 1)
    )
    last = read_again(shouting).page(0).blocks[-1]
    assert (last.kind, last.level, last.text) == ("heading", 2, "A SHORT STORY")


def test_edits_outlive_the_readings_that_they_were_made_on(book, change, reopen):
    change(book, 0, 1, text="Once the cat sat", checked=True)
    change(book, 0, 3, deleted=True)
    before = book.page(0).text
    shutil.rmtree(book.folder / "readings")
    assert reopen().page(0).text == before


def test_a_word_that_was_added_by_hand_is_not_read_in_again(book, script, read_again):
    def without_last_word(page):
        (line,) = page.lines
        return replace(
            page, lines=(Line(line.words[:-1], Box.around(w.box for w in line.words[:-1])),)
        )

    script.edit = lambda page: without_last_word(page) if len(page.lines) == 1 else page
    last = book.page(1).lines[0].box
    add_line(book, 1, Box(last.right + 8, last.top, last.right + 100, last.bottom))
    assert len(read_again(lambda page: page).page(1).text.split()) == 4
