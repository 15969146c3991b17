import pytest

GOODS = [["item", "count", "price"], ["pens", "24", "850"], ["ink", "", "320"], ["pads", "7", "9"]]
XS = [120, 520, 920]


def rule(paper, rows, xs=(100, 500, 900, 1300)):
    for row in rows:
        paper.level(xs[0], xs[-1], row)
    for x in xs:
        paper.upright(x, rows[0], rows[-1])


@pytest.mark.parametrize("rules", ["none", "level", "head", "all"])
def test_a_table_is_read_by_rows_however_it_is_ruled(paper, rules):
    wanted = paper.paragraph(100, 0, 1200, 4) + paper.cells(GOODS, XS, 5)
    wanted += paper.paragraph(100, 10, 1200, 4)
    if rules == "level":
        for row in 4.5, 5.5, 8.5:
            paper.level(100, 1300, row)
    elif rules != "none":
        rule(paper, [4.5, 5.5, 8.5] if rules == "head" else [4.5, 5.5, 6.5, 7.5, 8.5])
    assert paper.arranged().text_lines == wanted
    assert paper.kinds() == ["paragraph", "table", "paragraph"]


def test_wrapped_and_merged_cells_of_a_ruled_table(paper):
    for row in 0, 2, 7:
        paper.level(100, 1300, row)
    paper.level(500, 1300, 5)
    for x, first in (100, 0), (500, 0), (900, 2), (1300, 0):
        paper.upright(x, first, 7)
    paper.cells([["kind", "sizes", ""]], XS, 1)
    paper.cells([["nails", "very", "long"], ["", "short", ""]], XS, 3)
    paper.cells([["", "thin", "thick"]], XS, 6)
    (table,) = paper.arranged().blocks
    assert table.text_lines == ["kind\tsizes\t", "nails\tvery short\tlong", "\tthin\tthick"]
    spans = {cell.text: (cell.row_span, cell.column_span) for cell in table.cells}
    assert (spans["sizes"], spans["nails"], spans["long"]) == ((1, 2), (2, 1), (1, 1))


def test_broken_rules_and_cells_found_as_one_still_make_the_table(paper):
    rule(paper, [0, 1, 2, 3], xs=(100, 1300))
    paper.upright(500, 0, 1.3)
    paper.upright(500, 1.8, 3)
    paper.cells([["name", "town"], ["", ""], ["Omid", "Yazd"]], [440, 520], 0.5)
    paper.put("Sara  Rasht", 450, 1.5)
    assert paper.arranged().text_lines == ["name\ttown", "Sara\tRasht", "Omid\tYazd"]


def test_wrapped_prose_in_an_open_table_stays_in_its_cell(paper):
    wanted = []
    for row in 0, 3.6, 7.2:
        cells = paper.lines(100, row, 500, 2), paper.lines(700, row, 500, 3)
        wanted.append("\t".join(map(" ".join, cells)))
    assert paper.arranged().text_lines == wanted


def test_level_rules_alone_part_rows_of_wrapped_prose(paper):
    wanted = []
    for row in 0, 4, 8:
        cells = [paper.lines(x, row, 340, count) for x, count in zip(XS, (4, 3, 3), strict=True)]
        wanted.append("\t".join(map(" ".join, cells)))
    for row in -0.5, 3.5, 7.5, 11.5:
        paper.level(100, 1300, row)
    assert paper.arranged().text_lines == wanted


def test_a_table_in_one_column_does_not_reach_into_the_other(paper):
    wanted = paper.paragraph(100, 0, 580, 14) + paper.paragraph(720, 0, 580, 4)
    wanted += paper.cells(GOODS, [720, 1000, 1200], 5) + paper.paragraph(720, 10, 580, 4)
    assert paper.arranged().text_lines == wanted


def test_framed_columns_with_a_rule_between_them_are_no_table(paper):
    rule(paper, [-1, 20], xs=(80, 700, 1320))
    wanted = paper.paragraph(100, 0, 580, 19) + paper.paragraph(720, 0, 580, 19)
    assert paper.arranged().text_lines == wanted


@pytest.mark.parametrize("leaders", [(0, 1, 2, 3), (0, 3), ()])
def test_contents_have_a_tab_before_each_page_number(paper, leaders):
    entries = [[paper.words(300), number] for number in ("7", "15", "48", "126")]
    wanted = paper.cells(entries, [100, 1200], 0)
    for row in leaders:
        paper.leader(480, 1190, row)
    assert paper.arranged().text_lines == wanted
    assert paper.kinds() == ["contents"]


def test_the_last_entry_of_the_contents_is_no_footer(paper):
    for row in 43, 44, 45, 46, 48.5:
        paper.cells([[paper.words(300), str(int(row))]], [100, 1200], row)
        paper.leader(480, 1190, row)
    assert paper.kinds() == ["contents"]
