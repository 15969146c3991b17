"""A Word file's text, in WordprocessingML. Its styles and other parts are in `wordparts`."""

from collections.abc import Iterator, Sequence
from itertools import count
from statistics import median

from cursive.script.alphabet import alphabet_of
from cursive.writers.archive import Put
from cursive.writers.books import wordparts
from cursive.writers.books.binding import Book, Note
from cursive.writers.books.lists import List, with_lists
from cursive.writers.books.passages import Entry, Passage
from cursive.writers.books.pictures import Picture
from cursive.writers.books.spans import spans
from cursive.writers.books.wordparts import TEXT_HEIGHT, TEXT_WIDTH, Numbering, language
from cursive.writers.markup import escape

PICTURES = "word/media"
EMU_A_TWIP = 635
LETTER_WIDTH = 110  # twips, in a table
PAGE_OVER_TEXT = 1.25  # in width, on a printed page

_STYLES = {"caption": "Caption", "picture": "Caption", "contents": "Contents"}
_REFERENCE = '<w:rPr><w:rStyle w:val="FootnoteReference"/>{}</w:rPr>'


def begin(put: Put) -> None:
    put("[Content_Types].xml", wordparts.CONTENT_TYPES)


def write(book: Book, put: Put) -> None:
    numbering, places, body = Numbering(), count(1), list[str]()
    for each in with_lists(book.passages):
        if isinstance(each, List):
            body += _items(each, 0, numbering)
        elif each.entries or each.kind == "verse":
            # Without a paragraph between them, two tables would be one.
            body += [_table(each if each.entries else _couplets(each)), _paragraph("", each.lang)]
        else:
            if each.picture:
                body.append(_paragraph(_drawing(each.picture, next(places)), each.lang, "Figure"))
            style = f"Heading{each.level}" if each.kind == "heading" else _STYLES.get(each.kind, "")
            body += [_paragraph(_runs(line, each.lang), each.lang, style) for line in each.lines]
    notes = (_note(note, number) for number, note in enumerate(book.notes, 1))
    wordparts.write(book, "\n".join(body) or "<w:p/>", "\n".join(notes), numbering, put)


def _paragraph(runs: str, lang: str, style: str = "", more: str = "") -> str:
    named = f'<w:pStyle w:val="{style}"/>' * bool(style)
    direction = "<w:bidi/>" if alphabet_of(lang).rtl else '<w:bidi w:val="0"/>'
    return f"<w:p><w:pPr>{named}{more}{direction}</w:pPr>{runs}</w:p>"


def _runs(text: str, lang: str) -> str:
    """Word takes a run's direction, font and spelling from its marks, and not from its letters."""
    runs = []
    for span in spans(text, lang):
        if isinstance(span, int):
            manner = _REFERENCE.format(language(lang))
            runs.append(f'<w:r>{manner}<w:footnoteReference w:id="{span}"/></w:r>')
        else:
            parts = (f'<w:t xml:space="preserve">{escape(p)}</w:t>' for p in span.text.split("\t"))
            runs.append(f"<w:r><w:rPr>{language(span.lang)}</w:rPr>{'<w:tab/>'.join(parts)}</w:r>")
    return "".join(runs)


def _note(note: Note, number: int) -> str:
    lang = note[0].lang
    runs = [_runs(passage.text, passage.lang) for passage in note]
    mark = f"<w:r>{_REFERENCE.format(language(lang))}<w:footnoteRef/></w:r>"
    runs[0] = mark + _runs(" ", lang) + runs[0]
    paragraphs = (_paragraph(r, p.lang, "FootnoteText") for r, p in zip(runs, note, strict=True))
    return f'<w:footnote w:id="{number}">{"".join(paragraphs)}</w:footnote>'


def _items(listed: List, depth: int, numbering: Numbering) -> Iterator[str]:
    for item, key in zip(listed.items, numbering.keys(listed, depth), strict=True):
        own = item.passage
        numbered = f'<w:numPr><w:ilvl w:val="{depth}"/><w:numId w:val="{key}"/></w:numPr>'
        yield _paragraph(_runs(own.text, own.lang), own.lang, "ListParagraph", numbered)
        for inner in item.lists:
            yield from _items(inner, depth + 1, numbering)


def _couplets(verse: Passage) -> Passage:
    """Verse is typed in a table without rules, with a column for each half."""
    entries = [
        Entry([half.replace("\t", " ")], verse.lang, row, column, 1, 2 // len(halves), 1)
        for row, halves in enumerate(line.rsplit("\t", 1) for line in verse.lines)
        for column, half in enumerate(halves)
    ]
    return Passage("verse", verse.lang, [], entries=entries)


def _table(table: Passage) -> str:
    grid, is_verse = table.grid, table.kind == "verse"
    widths, rows = _widths(grid), []
    for y, row in enumerate(grid):
        cells = (
            _cell(entry or Entry([], table.lang, y, x, 1, 1, 0), y, widths, is_verse)
            for x, entry in enumerate(row)
            if entry is None or entry.column == x
        )
        rows.append(f"<w:tr>{''.join(cells)}</w:tr>\n")
    columns = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    return (
        f'<w:tbl><w:tblPr><w:tblStyle w:val="{"TableNormal" if is_verse else "TableGrid"}"/>'
        f'{"<w:bidiVisual/>" * table.rtl}<w:tblW w:w="{sum(widths)}" w:type="dxa"/></w:tblPr>'
        f"<w:tblGrid>{columns}</w:tblGrid>\n{''.join(rows)}</w:tbl>"
    )


def _widths(grid: Sequence[Sequence[Entry | None]]) -> list[int]:
    """Each column has room for its longest word. The rest goes by their printed proportions."""
    least, printed = [], []
    for column in zip(*grid, strict=True):
        own = [entry for entry in column if entry and entry.column_span == 1]
        words = [word for entry in own for line in entry.lines for word in line.split()]
        least.append(LETTER_WIDTH * (max(map(len, words), default=0) + 2))
        printed.append(median([entry.width for entry in own] or [1]))
    wanted = [TEXT_WIDTH * width / sum(printed) for width in printed]
    spare = [max(want - need, 0) for want, need in zip(wanted, least, strict=True)]
    share = max(TEXT_WIDTH - sum(least), 0) / max(sum(spare), 1)
    widths = [need + share * more for need, more in zip(least, spare, strict=True)]
    return [round(TEXT_WIDTH * width / sum(widths)) for width in widths]


def _cell(entry: Entry, row: int, widths: Sequence[int], is_verse: bool) -> str:
    width = sum(widths[entry.column : entry.column + entry.column_span])
    manner = f'<w:tcW w:w="{width}" w:type="dxa"/>'
    if entry.column_span > 1:
        manner += f'<w:gridSpan w:val="{entry.column_span}"/>'
    if entry.row_span > 1:
        manner += f'<w:vMerge w:val="{"restart" if row == entry.row else "continue"}"/>'
    runs = _runs(" ".join(entry.lines), entry.lang) if row == entry.row else ""
    paragraph = _paragraph(runs, entry.lang, "Verse" if is_verse else "TableText")
    return f"<w:tc><w:tcPr>{manner}</w:tcPr>{paragraph}</w:tc>"


def _drawing(picture: Picture, key: int) -> str:
    width = min(TEXT_WIDTH * min(PAGE_OVER_TEXT * picture.share, 1), TEXT_HEIGHT / picture.shape)
    size = f'cx="{round(EMU_A_TWIP * width)}" cy="{round(EMU_A_TWIP * width * picture.shape)}"'
    named = f'id="{key}" name="Picture {key}"'
    return (
        f"<w:r><w:drawing><wp:inline><wp:extent {size}/><wp:docPr {named}/>"
        f'<a:graphic><a:graphicData uri="{wordparts.DRAWING}/picture"><pic:pic>'
        f"<pic:nvPicPr><pic:cNvPr {named}/><pic:cNvPicPr/></pic:nvPicPr>"
        f'<pic:blipFill><a:blip r:embed="p{picture.name}"/><a:stretch><a:fillRect/></a:stretch>'
        f'</pic:blipFill><pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {size}/></a:xfrm>'
        '<a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr>'
        "</pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"
    )
