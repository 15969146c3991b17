VERSES = [
    ("بشنو این نی چون شکایت می‌کند", "از جدایی‌ها حکایت می‌کند"),
    ("کز نیستان تا مرا ببریده‌اند", "در نفیرم مرد و زن نالیده‌اند"),
    ("سینه خواهم شرحه شرحه از فراق", "تا بگویم شرح درد اشتیاق"),
    ("هر کسی کو دور ماند از اصل خویش", "باز جوید روزگار وصل خویش"),
]


def set_verses(paper, xs, row, width=400):
    for n, halves in enumerate(VERSES):
        for half, x in zip(halves, xs, strict=True):
            paper.put(half, x, row + n, width)
    return [" ".join(halves) for halves in VERSES]


def test_verse_is_read_across_and_knows_its_halves(new_paper):
    paper = new_paper("fa")
    wanted = paper.paragraph(100, 0, 1200, 4) + set_verses(paper, [250, 750], 4)
    page = paper.arranged()
    assert page.text_lines == wanted
    assert paper.kinds() == ["paragraph", "verse"]
    assert [line.caesura for line in page.blocks[1].lines] == [len(a.split()) for a, _ in VERSES]


def test_a_verse_found_as_one_line_is_parted_at_its_caesura(new_paper):
    paper = new_paper("fa")
    paper.paragraph(100, 0, 1200, 4)
    paper.put("    ".join(VERSES[1]), 400, 4)
    paper.paragraph(100, 5, 1200, 4)
    assert paper.kinds() == ["paragraph", "verse", "paragraph"]
    assert paper.arranged().lines[4].caesura == 5


def test_bullets_that_were_read_as_digits_make_a_list_and_no_table(paper):
    for row in range(4):
        paper.put("5", 100, row, weight=0.25)
        paper.put(paper.words(600), 160, row)
    assert paper.kinds() == ["list_item"] * 4


def test_two_columns_of_verse_are_read_one_after_the_other(new_paper):
    paper = new_paper("fa")
    wanted = set_verses(paper, [50, 370], 0, 280) + set_verses(paper, [750, 1070], 0, 280)
    assert paper.arranged().text_lines == wanted


def test_headings_are_ranked_by_size(paper):
    paper.put(paper.words(200), 100, 0, scale=2)
    paper.put(paper.words(200), 100, 2, scale=1.4)
    paper.paragraph(100, 3.5, 1200, 5)
    paper.put(paper.words(200), 100, 9, weight=0.15)
    paper.paragraph(100, 10, 1200, 5)
    found = [(block.kind, block.level) for block in paper.arranged().blocks]
    body = ("paragraph", 0)
    assert found == [("heading", 1), ("heading", 2), body, ("heading", 3), body]


def test_list_items_keep_their_markers_wrapped_lines_and_depth(paper):
    for row, x, marker in (0, 100, "1."), (2, 170, "•"), (4, 170, "•"), (6, 100, "2."):
        paper.put(marker, x, row)
        paper.lines(x + 60, row, 1240 - x, 1)
        paper.put(paper.words(300), x + 60, row + 1)
    assert [(b.kind, b.marker, b.level, len(b.lines)) for b in paper.arranged().blocks] == [
        ("list_item", "1.", 1, 2),
        ("list_item", "•", 2, 2),
        ("list_item", "•", 2, 2),
        ("list_item", "2.", 1, 2),
    ]


def test_footnotes_follow_a_paragraph_that_runs_on(paper):
    paper.paragraph(100, 0, 1200, 20)
    paper.lines(100, 20, 1200, 20)
    paper.level(100, 400, 40)
    for row, number in (41, "1"), (41.8, "2"):
        paper.put(f"{number} {paper.words(600)}.", 100, row, scale=0.8)
    assert [(b.kind, b.marker, b.runs_on) for b in paper.arranged().blocks] == [
        ("paragraph", "", False),
        ("paragraph", "", True),
        ("footnote", "1", False),
        ("footnote", "2", False),
    ]


def test_a_picture_keeps_its_labels_and_caption_out_of_the_text_beside_it(paper):
    wanted = paper.lines(700, 0, 600, 14) + paper.lines(100, 14, 1200, 3)
    paper.picture(100, 650, 0, 10)
    wanted += [paper.put("north", 300, 4), paper.put(paper.words(300), 200, 11, scale=0.8)]
    assert paper.arranged().text_lines == wanted
    assert paper.kinds() == ["paragraph", "picture", "caption"]


def test_prose_on_a_picture_is_still_prose(paper):
    paper.picture(0, 1400, -2, 40)
    paper.paragraph(100, 3, 1200, 5)
    assert paper.kinds() == ["paragraph"]


def test_an_english_note_on_a_persian_page_begins_at_its_left(new_paper):
    paper = new_paper("fa")
    paper.put("Standardization for Organization International", 700, 0)
    paper.put("1.", 1220, 0)
    assert paper.arranged().text.startswith("1. ")
