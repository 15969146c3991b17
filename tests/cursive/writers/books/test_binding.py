"""What every format of a book shares, seen in the plainest of them."""

import io
import re
import zipfile
from dataclasses import replace
from typing import get_args

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

import cursive
from cursive.document import Kind
from cursive.writers.books.hyphens import Joiner


def parts(pages):
    return cursive.export(pages, "md").decode().strip().split("\n\n")


@pytest.mark.parametrize(
    ("printed", "joined"),
    [
        ("min-\nutes", "minutes"),
        ("RESTRIC-\nTED", "RESTRICTED"),
        ("a sea-\nhorse, a sea-horse", "a sea-horse, a sea-horse"),
        ("Anglo-\nSaxon", "Anglo-Saxon"),
        ("Mac-\nLeod and MacLeod", "MacLeod and MacLeod"),
        ("mother-in-\nlaw", "mother-in-law"),
        ("twenty-\none self-\nmade self-\nish X-\nrays", "twenty-one self-made selfish X-rays"),
        ("pre-\nand post-war", "pre- and post-war"),
        ("1914-\n18 and so—\non", "1914-18 and so—on"),
        ("yes -\nno", "yes - no"),
        ("dis -\ncussion, discussion", "discussion, discussion"),
        ("یک-\nدو", "یک- دو"),
    ],
)
def test_only_a_hyphen_that_broke_a_word_is_undone(printed, joined):
    lines = printed.split("\n")
    assert Joiner(lines).join(lines) == joined


def test_a_paragraph_goes_on_past_margins_notes_and_floats(block, pages):
    book = pages(
        [block("paragraph", "It was a\nlong coun-"), block("footer", "1")],
        [block("header", "TALE"), block("caption", "Map"), block("paragraph", "try", runs_on=True)],
        [block("paragraph", "road."), block("paragraph", "Then.")],
    )
    assert parts(book) == ["It was a long country road.", "Map", "Then."]


def test_a_heading_or_a_missing_page_ends_a_paragraph(block, pages):
    first, rest = block("paragraph", "one", runs_on=True), block("paragraph", "two")
    assert parts(pages([first], [block("heading", "II", level=1), rest])) == ["one", "# II", "two"]
    assert parts(pages([first], [], [rest])[::2]) == ["one", "two"]


def test_a_running_title_is_known_by_repeating_and_a_chapter_title_by_its_size(block, pages):
    book = [[block("heading", f"A Tale {n}"), block("paragraph", f"{c} word.")] for n, c in ENDS]
    assert parts(pages(*book)) == ["One word.", "Two word.", "Six word."]
    book = [[block("heading", f"Part {n}", 30), block("paragraph", f"{c} word.")] for n, c in ENDS]
    assert parts(pages(*book))[::2] == ["# Part 1", "# Part 2", "# Part 3"]


ENDS = list(enumerate(["One", "Two", "Six"], 1))


def test_a_smaller_heading_on_a_later_page_ranks_lower(block, pages):
    book = pages(
        [block("heading", "Chapter", 44, level=1), block("paragraph", "Some text.")],
        [block("heading", "Section", 26, level=1), block("paragraph", "More text.")],
    )
    assert parts(book)[::2] == ["# Chapter", "## Section"]


@pytest.mark.parametrize(
    ("printed", "called"),
    [
        ("in 1 day (1) of 31", "in 1 day[^1] of 31"),
        ("in 1 day.1 Of 31", "in 1 day.[^1] Of 31"),
        ("in 1 day۱ of 3.1", "in 1 day[^1] of 3.1"),
        ("in (1) day1 of", "in (1) day[^1] of"),
        ("in 1 day ^1 of 31", "in 1 day[^1] of 31"),
    ],
)
def test_a_note_is_called_where_its_number_stands_and_no_other_number_goes(
    block, pages, printed, called
):
    book = pages([block("paragraph", printed), block("footnote", "1. Note.", marker="1.")])
    assert parts(book) == [called, "[^1]: Note."]


def test_notes_count_through_the_book_and_go_on_over_a_page(block, pages):
    book = pages(
        [block("paragraph", "One1."), block("footnote", "1 A long", marker="1", runs_on=True)],
        [
            block("table", [("Two*", 0, 0, 1, 1)]),
            block("footnote", "note."),
            block("footnote", "* Short.", marker="*"),
            block("footnote", "And more."),
        ],
    )
    assert parts(book) == [
        "One[^1].",
        "| Two[^2] |\n| --- |",
        "[^1]: A long note.",
        "[^2]: Short.",
        "    And more.",
    ]


def test_a_note_without_a_call_is_kept_with_its_number(block, pages):
    note = block("footnote", "7 Lost.", marker="7")
    book = pages([block("paragraph", "In 7 coun-"), note], [block("paragraph", "ties.")], [note])
    assert parts(book) == ["In 7[^1] counties.", "7 Lost.", "[^1]: 7 Lost."]


def test_a_marker_that_a_correction_removed_takes_no_text(block, pages):
    assert parts(pages([block("list_item", "apple", level=1, marker="1.")])) == ["- apple"]


KINDS = [kind for kind in get_args(Kind) if kind not in ("header", "footer", "table")]
any_block = st.tuples(
    st.sampled_from(KINDS + ["footnote", "list_item"] * 3),
    st.sampled_from(["", "", "1", "(2)", "*", "a."]),
    st.sampled_from(["", "1", " (2)", " ^1", " *", " so-", " \x02 \ud800", "\tx", " || x\nx"]),
    st.integers(0, 9),
    st.booleans(),
)


@given(drawn=st.lists(st.lists(any_block, max_size=6), max_size=4))
def test_whatever_the_blocks_each_text_is_there_once(block, pages, drawn):
    words = (f"word{letter}" for letter in "abcdefghijklmnopqrstuvwx")
    book = [
        [
            block(kind, f"{mark} {next(words)}{end}".strip(), marker=mark, level=level, runs_on=on)
            for kind, mark, end, level, on in page
        ]
        for page in drawn
    ]
    wanted = sorted(re.findall("word[a-x]", " ".join(b.text for page in book for b in page)))
    texts = [cursive.export(pages(*book), "md").decode()]
    for format, names in ("docx", "word/(document|footnotes)"), ("epub", "EPUB/text"):
        files = zipfile.ZipFile(io.BytesIO(cursive.export(pages(*book), format)))
        roots = (etree.fromstring(files.read(n)) for n in files.namelist() if re.match(names, n))
        texts.append(" ".join(root.xpath("string()") for root in roots))
    assert [sorted(re.findall("word[a-x]", text)) for text in texts] == [wanted] * 3


@pytest.mark.parametrize("format", ["md", "docx", "epub"])
def test_the_same_pages_give_the_same_bytes_and_blank_ones_add_nothing(persian, format):
    blank = replace(persian[1], number=3).with_blocks([])
    assert cursive.export([*persian, blank], format) == cursive.export(persian, format)
