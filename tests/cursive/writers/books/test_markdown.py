from hypothesis import example, given
from hypothesis import strategies as st
from lxml import html
from markdown_it import MarkdownIt

import cursive

PIECES = [*"\\`*_[]()<>&#!|~-+=:.1a", "amp;", "<b>", "---", "http://a", "```", " "]
texts = st.lists(st.sampled_from(PIECES), min_size=1).map(lambda p: " ".join("".join(p).split()))


def shown(pages):
    text = cursive.export(pages, "md").decode()
    rendered = MarkdownIt("commonmark").enable(["table", "strikethrough"]).render(text)
    return html.fragment_fromstring(rendered, create_parent="main")


@given(text=texts.filter(bool))
@example(text="1. a")
@example(text="- - -")
@example(text="a #")
@example(text="[a]: b")
def test_any_text_stays_text_in_any_block(block, pages, text):
    kinds = [block(kind, text) for kind in ("heading", "paragraph", "list_item")]
    root = shown(pages([*kinds, block("table", [(text, 0, 0, 1, 1)])]))
    leaves = [(each.tag, each.text) for each in root.iter() if len(each) == 0]
    assert leaves == [(tag, text) for tag in ("h1", "p", "li", "th")]


def test_a_persian_book_runs_from_right_to_left_and_keeps_its_structure(persian, markup):
    division = shown(persian)[0]
    assert dict(division.attrib) == {"dir": "rtl", "lang": "fa"}
    assert " ".join(each.tag for each in division) == "h1 p ol ul p p h2 table h1 p"
    assert division[1].text == "توانا بود\u2003\u2003هر که دانا" and division[1][0].tag == "br"
    assert division[2].get("start") == "3" and division[2].findtext("li/ul/li") == "سرخ"
    assert division[3].findtext("li") == "الف) انار"
    assert [cell.text for cell in division.iter("td")] == [None, markup, None]


def test_a_list_that_skips_a_number_is_not_renumbered(block, pages):
    items = [block("list_item", f"{n}. item", level=1, marker=f"{n}.") for n in (1, 2, 5, 1)]
    lists = [(each.get("start"), len(each)) for each in shown(pages(items))]
    assert lists == [(None, 2), ("5", 1), (None, 1)]
