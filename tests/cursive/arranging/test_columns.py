import pytest


def two_columns(paper, row, offset=0.0):
    first = paper.paragraph(100, row, 580, 6) + paper.paragraph(100, row + 6, 580, 5)
    row += offset
    return first + paper.paragraph(720, row, 580, 4) + paper.paragraph(720, row + 4, 580, 7)


@pytest.mark.parametrize("offset", [0, 0.5])
def test_columns_are_read_down_between_what_spans_them(paper, offset):
    wanted = [paper.put(paper.words(400), 300, 0, scale=2)]
    wanted += paper.paragraph(100, 2, 1200, 3) + two_columns(paper, 6, offset)
    wanted += [paper.put(paper.words(200), 100, 19, scale=1.3), *paper.paragraph(100, 20, 1200, 4)]
    page = paper.arranged()
    assert page.text_lines == wanted
    assert [block.lines[0].block for block in page.blocks] == [0, 0, 1, 1, 2, 2, 3, 3]


def test_a_heading_over_two_of_three_columns_comes_after_the_first(paper):
    wanted = paper.paragraph(100, 0, 370, 9) + paper.paragraph(100, 9, 370, 9)
    wanted += [paper.put(paper.words(400), 520, 0, 700, scale=1.8)]
    for x in 510, 920:
        wanted += paper.paragraph(x, 2, 370, 8) + paper.paragraph(x, 10, 370, 8)
    assert paper.arranged().text_lines == wanted


def test_text_flows_round_a_picture_and_an_inset_which_come_last(paper):
    wanted = []
    for x, narrow in (100, 100), (720, 920):
        wanted += paper.lines(x, 0, 580, 8) + paper.lines(narrow, 8, 380, 14)
        wanted += paper.paragraph(x, 22, 580, 8)
    paper.picture(510, 890, 8, 16)
    wanted += paper.lines(560, 18, 280, 3)
    page = paper.arranged()
    assert page.text_lines == wanted
    assert len(page.blocks[0].lines) >= 22


def test_a_line_found_across_the_gutter_is_parted(paper):
    first, second = paper.lines(100, 0, 580, 5), paper.lines(720, 0, 580, 5)
    halves = [(paper.words(700)[:57] + "x"), (paper.words(700)[:57] + "x")]
    paper.put("    ".join(halves), 100, 5)
    first += [halves[0], *paper.paragraph(100, 6, 580, 5)]
    second += [halves[1], *paper.paragraph(720, 6, 580, 5)]
    assert paper.arranged().text_lines == first + second


def test_the_pieces_of_loose_lines_are_joined(paper):
    wanted = paper.lines(100, 0, 1200, 3)
    for row, x in (3, 500), (4, 520):
        pieces = paper.lines(100, row, x - 100, 1) + paper.lines(x + 45, row, 1255 - x, 1)
        wanted.append(" ".join(pieces))
    wanted += paper.lines(100, 5, 1200, 3)
    assert paper.arranged().text_lines == wanted
    assert paper.kinds() == ["paragraph"]


def test_a_sidebar_in_its_own_step_is_kept_out_of_the_lines_beside_it(paper):
    wanted = paper.lines(100, 0, 900, 20)
    wanted += [paper.put(paper.words(100), 1060, 6 + 1.3 * n, scale=1.2) for n in range(6)]
    assert paper.arranged().text_lines == wanted


@pytest.mark.parametrize("lang", ["en", "fa"])
def test_each_page_of_a_spread_keeps_its_header(new_paper, lang):
    paper, wanted = new_paper(lang, 1400, 900), []
    for x, number in (100, "12"), (720, "13"):
        wanted += [paper.put(number, x + 280, 0)]
        wanted += paper.paragraph(x, 2, 580, 8) + paper.paragraph(x, 10, 580, 8)
    assert paper.arranged().text_lines == wanted
    assert paper.kinds() == ["header", "paragraph", "paragraph"] * 2


def test_a_header_over_two_columns_belongs_to_neither(paper):
    header = [paper.put("12", 100, 0), paper.put(paper.words(300), 1000, 0)]
    wanted = [" ".join(header), *two_columns(paper, 2), paper.put("7", 690, 48)]
    assert paper.arranged().text_lines == wanted
    assert paper.kinds() == ["header", *["paragraph"] * 4, "footer"]


def test_a_missed_line_and_a_speck_in_the_gutter_change_no_order(paper):
    wanted = two_columns(paper, 0)
    for index in 19, 16, 2:
        del wanted[index], paper.fragments[index]
    paper.put(".", 682, 5.5, 36)
    assert paper.arranged().text_lines == [*wanted, "."]


def test_a_sidebar_in_step_with_justified_prose_is_no_table(paper):
    wanted = [paper.put(paper.words(100), 100, row) for row in range(8)]
    wanted += paper.lines(400, 0, 900, 12)
    assert paper.arranged().text_lines == wanted


def test_panels_are_read_tier_by_tier(paper):
    wanted = []
    for x, row in (100, 0), (750, 0), (100, 9), (750, 9):
        wanted += [paper.put(paper.words(150), x, row, scale=1.4)]
        wanted += paper.paragraph(x, row + 1.5, 550, 5)
    assert paper.arranged().text_lines == wanted


def test_loose_lines_of_a_narrow_column_are_no_table(paper):
    paper.lines(100, 0, 320, 3)
    for row in 3, 4, 5:
        paper.lines(100, row, 120, 1)
        paper.lines(300, row, 120, 1)
    paper.lines(100, 6, 320, 3)
    assert paper.kinds() == ["paragraph"]


def test_two_lists_side_by_side_are_read_down_unless_numbered_across(new_paper):
    down, across = new_paper(), new_paper()
    down.cells([["• tea", "• milk"], ["• rice", "• salt"], ["• oil", "• figs"]], [100, 700], 0)
    across.cells([["1) tea", "2) milk"], ["3) rice", "4) salt"]], [100, 700], 0)
    assert down.arranged().text.split()[1::2] == ["tea", "rice", "oil", "milk", "salt", "figs"]
    assert across.arranged().text.split()[1::2] == ["tea", "milk", "rice", "salt"]
