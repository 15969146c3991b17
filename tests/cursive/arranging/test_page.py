from collections import Counter
from itertools import product

from hypothesis import given, settings
from hypothesis import strategies as st

import cursive
from cursive.document import Box

TEXTS = ["12", "•", "1.", "$", "-", "a", "نام کالا", "Table 1", "one two   three four five six."]
TEXTS += ["بشنو این نی چون شکایت می‌کند"]
XS = st.integers(0, 12).map(lambda n: 100 * n) | st.integers(0, 1300)
ROWS = st.integers(0, 12) | st.floats(0, 12)
FRAGMENTS = st.tuples(st.sampled_from(TEXTS), XS, ROWS, st.sampled_from([1, 1, 1, 0.6, 3]))
GRAPHICS = st.tuples(st.sampled_from(["level", "upright", "leader", "picture"]), XS, XS, ROWS, ROWS)


@settings(max_examples=80)
@given(
    st.sampled_from(["en", "fa"]),
    st.lists(FRAGMENTS, min_size=4, max_size=50),
    st.lists(GRAPHICS, max_size=16),
)
def test_no_word_is_lost_or_repeated_and_cells_tile_their_table(
    new_paper, lang, fragments, graphics
):
    paper = new_paper(lang, 1400, 700)
    for text, x, row, scale in fragments:
        paper.put(text, x, row, scale=scale)
    for kind, *places in graphics:
        xs, rows = sorted(places[:2]), sorted(places[2:])
        given = {"upright": [xs[0], *rows], "picture": xs + rows}.get(kind, [*xs, rows[0]])
        getattr(paper, kind)(*given)
    page = paper.arranged()
    words = [word for fragment in paper.fragments for word in fragment.line.words]
    assert Counter(id(w) for line in page.lines for w in line.words) == Counter(map(id, words))
    assert page.text.split() == [word.text for line in page.lines for word in line.words]
    assert page.structure is page.blocks
    for block in page.blocks:
        assert Box.around([block.box, *(line.box for line in block.lines)]) == block.box
        places = [
            (cell.row + r, cell.column + c)
            for cell in block.cells
            for r, c in product(range(cell.row_span), range(cell.column_span))
        ]
        assert sorted(places) == [
            (r, c) for r, row in enumerate(block.rows) for c in range(len(row))
        ]
    for format in "json", "tsv", "hocr", "alto":
        assert cursive.export([page], format)


def test_baselines_run_left_to_right_through_joined_and_parted_lines(paper):
    paper.put("ab", 100, 0)
    paper.put("cd", 300, 0)
    paper.put("one  two", 100, 9)
    paper.upright(140, 8, 10)
    joined, parted = paper.arranged().lines
    for line, spans in (joined, [(100, 120), (300, 320)]), (parted, [(100, 130), (150, 180)]):
        boxes = sorted(paper.box(left, 0, right, 0) for left, right in spans)
        assert line.baseline == tuple((x, line.box.bottom) for box in boxes for x in box[::2])


def test_a_page_without_text_has_only_its_pictures(paper):
    assert paper.arranged().blocks == ()
    paper.picture(100, 900, 0, 20)
    assert paper.kinds() == ["picture"]
    assert cursive.export([paper.arranged()], "txt") == b""


def test_a_table_of_two_thousand_cells(new_paper):
    paper = new_paper("en", 2400, 4000)
    rows = [[str(100 * r + c) for c in range(20)] for r in range(100)]
    wanted = paper.cells(rows, range(100, 2100, 100), 0)
    assert paper.arranged().text_lines == wanted
