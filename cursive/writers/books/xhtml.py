"""A book's passages as the XHTML of an EPUB."""

import re

from cursive.script.alphabet import alphabet_of
from cursive.writers.books.binding import Book
from cursive.writers.books.lists import List
from cursive.writers.books.passages import Passage
from cursive.writers.books.spans import spans
from cursive.writers.markup import escape

STYLE = """body { line-height: 1.6 }
p { margin: 0.5em 0 }
table { border-collapse: collapse; margin: 1em auto }
td { border: 1px solid #888; padding: 0.2em 0.5em; vertical-align: top }
.verse td { border: none; padding: 0.1em 1em; text-align: center }
.contents { width: 100% }
.contents td { border: none; border-bottom: 1px dotted #888 }
.caption, figure { text-align: center }
.caption, .picture, .notes { font-size: 0.9em }
.notes { border-top: 1px solid #888; margin-top: 2em }
sup { line-height: 0 }
a { text-decoration: none }
"""
_CALLED = re.compile(r'<a epub:type="noteref" id="call(\d+)"')


def xhtml(book: Book, body: str) -> str:
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE html>
<html xmlns="http://www.w3.org/1999/xhtml" xmlns:epub="http://www.idpf.org/2007/ops"\
{_manner(book.lang, "")}>
<head>
<title>{escape(book.title)}</title>
<link rel="stylesheet" type="text/css" href="style.css"/>
</head>
<body dir="{"rtl" if book.rtl else "ltr"}">
{body}
</body>
</html>
"""


def block(each: Passage | List, host: str, key: str = "") -> str:
    """`host` is the language round it, and `key` its id if it is a heading."""
    if isinstance(each, List):
        return _list(each, host)
    manner = _manner(each.lang, host)
    if each.entries:
        return f"<table{manner}>\n{_cells(each)}</table>"
    if each.kind in ("verse", "contents"):
        return f'<table class="{each.kind}"{manner}>\n{_lines(each)}</table>'
    text = _inline(each.text, each.lang)
    if each.kind == "heading":
        return f'<h{each.level} id="{key}"{manner}>{text}</h{each.level}>'
    if picture := each.picture:
        width = f"width: {min(125 * picture.share, 100):.0f}%"
        image = f'<img src="images/{picture.name}" alt="" style="{width}"/>'
        labels = f"<figcaption>{text}</figcaption>" * bool(text)
        return f"<figure{manner}>{image}{labels}</figure>"
    kind = f' class="{each.kind}"' * (each.kind != "paragraph")
    return f"<p{kind}{manner}>{text}</p>"


def notes(book: Book, body: str) -> str:
    """The notes that `body` calls."""
    asides = []
    for number in map(int, _CALLED.findall(body)):
        note = book.notes[number - 1]
        texts = [_inline(passage.text, passage.lang) for passage in note]
        texts[0] = f'<a href="#call{number}">{_numeral(number, note[0].lang)}.</a> {texts[0]}'
        paragraphs = "".join(
            f"<p{_manner(passage.lang, book.lang)}>{text}</p>"
            for passage, text in zip(note, texts, strict=True)
        )
        asides.append(f'<aside epub:type="footnote" id="note{number}">{paragraphs}</aside>\n')
    return f'<section class="notes">\n{"".join(asides)}</section>' * bool(asides)


def _manner(lang: str, host: str) -> str:
    direction = "rtl" if alphabet_of(lang).rtl else "ltr"
    return f' lang="{lang}" xml:lang="{lang}" dir="{direction}"' * (lang != host)


def _numeral(number: int, lang: str) -> str:
    return "".join(alphabet_of(lang).digits[int(digit)] for digit in str(number))


def _inline(text: str, lang: str) -> str:
    parts = []
    for span in spans(text, lang):
        if isinstance(span, int):
            link = f'<a epub:type="noteref" id="call{span}" href="#note{span}">'
            parts.append(f"<sup>{link}{_numeral(span, lang)}</a></sup>")
        elif span.lang == lang:
            parts.append(escape(span.text))
        else:  # Without `dir`, which would isolate it from the numbers beside it.
            language = f'lang="{span.lang}" xml:lang="{span.lang}"'
            parts.append(f"<span {language}>{escape(span.text)}</span>")
    return "".join(parts)


def _list(listed: List, host: str) -> str:
    counter, lang, items = listed.style.counter, listed.items[0].passage.lang, []
    for item in listed.items:
        own = item.passage
        text = _inline(f"{own.marker} " * (counter == "none") + own.text, own.lang)
        below = "".join(_list(inner, own.lang) for inner in item.lists)
        items.append(f"<li{_manner(own.lang, lang)}>{text}{below}</li>\n")
    tag, start = (
        "ul" if counter == "disc" else "ol",
        f' start="{listed.start}"' * (listed.start > 1),
    )
    style = f' style="list-style-type: {counter}"' * (counter != "disc")
    return f"<{tag}{start}{style}{_manner(lang, host)}>\n{''.join(items)}</{tag}>"


def _cells(table: Passage) -> str:
    rows = []
    for y, row in enumerate(table.grid):
        cells = []
        for x, entry in enumerate(row):
            if entry is None:
                cells.append("<td/>")
            elif (entry.row, entry.column) == (y, x):
                reach = _reach(entry.row_span, entry.column_span) + _manner(entry.lang, table.lang)
                cells.append(f"<td{reach}>{_inline(' '.join(entry.lines), entry.lang)}</td>")
        rows.append(f"<tr>{''.join(cells)}</tr>\n")
    return "".join(rows)


def _lines(passage: Passage) -> str:
    """A row for each line, with a cell for each side of its last tab."""
    rows = []
    for line in passage.lines:
        parts = [part.replace("\t", " ") for part in line.rsplit("\t", 1)]
        reach = _reach(1, 2 // len(parts))
        cells = "".join(f"<td{reach}>{_inline(part, passage.lang)}</td>" for part in parts)
        rows.append(f"<tr>{cells}</tr>\n")
    return "".join(rows)


def _reach(rows: int, columns: int) -> str:
    return f' rowspan="{rows}"' * (rows > 1) + f' colspan="{columns}"' * (columns > 1)
