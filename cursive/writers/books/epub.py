"""EPUB 3: a file for each chapter, with its notes at its end, and a table of contents."""

import hashlib
import uuid
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cursive.writers.archive import NO_DATE, Put
from cursive.writers.books.binding import Book
from cursive.writers.books.calls import CALL
from cursive.writers.books.lists import List, with_lists
from cursive.writers.books.passages import Passage
from cursive.writers.books.xhtml import STYLE, block, notes, xhtml
from cursive.writers.markup import escape

PICTURES = "EPUB/images"
LONGEST_FILE = 100_000  # characters; small readers are slow to open more

_CONTAINER = """<?xml version="1.0" encoding="UTF-8"?>
<container version="1.0" xmlns="urn:oasis:names:tc:opendocument:xmlns:container">
<rootfiles>
<rootfile full-path="EPUB/package.opf" media-type="application/oebps-package+xml"/>
</rootfiles>
</container>
"""


class _Link(NamedTuple):
    level: int
    text: str
    target: str


def begin(put: Put) -> None:
    put("mimetype", "application/epub+zip")


def write(book: Book, put: Put) -> None:
    put("META-INF/container.xml", _CONTAINER)
    put("EPUB/style.css", STYLE)
    names, links, digest = [], list[_Link](), hashlib.sha256()
    for number, chapter in enumerate(_chapters(book), 1):
        names.append(name := f"text-{number:04}.xhtml")
        body = []
        for place, each in enumerate(chapter, 1):
            body.append(block(each, book.lang, f"h{place}"))
            if isinstance(each, Passage) and each.kind == "heading":
                text = CALL.sub("", each.text).strip()
                links += [_Link(each.level, text, f"{name}#h{place}")] * bool(text)
        content = xhtml(book, "\n".join([*body, notes(book, "".join(body))]))
        digest.update(content.encode())
        put(f"EPUB/{name}", content)
    if not links or not links[0].target.startswith(names[0]):
        links.insert(0, _Link(9, book.title, names[0]))
    put("EPUB/nav.xhtml", xhtml(book, f'<nav epub:type="toc" id="toc">{_contents(links)}</nav>'))
    put("EPUB/package.opf", _package(book, names, uuid.UUID(bytes=digest.digest()[:16], version=4)))


def _chapters(book: Book) -> Iterator[list[Passage | List]]:
    """A chapter begins at each heading of the highest rank that there are several of."""
    counts = Counter(passage.level for passage in book.passages if passage.kind == "heading")
    rank = min((level for level, count in counts.items() if count > 1), default=1)
    chapter: list[Passage | List] = []
    length = 0
    for each in with_lists(book.passages):
        is_heading = isinstance(each, Passage) and each.kind == "heading"
        opens = isinstance(each, Passage) and is_heading and each.level <= rank
        if length > LONGEST_FILE or (opens and length):
            yield chapter
            chapter, length = [], 0
        chapter.append(each)
        length += 0 if is_heading else _length(each)
    yield chapter


def _length(each: Passage | List) -> int:
    if isinstance(each, List):
        return sum(_length(item.passage) + sum(map(_length, item.lists)) for item in each.items)
    return 1 + len(each.text) + sum(len(line) for entry in each.entries for line in entry.lines)


def _contents(links: Sequence[_Link]) -> str:
    items, start = [], 0
    while start < len(links):
        link, stop = links[start], start + 1
        while stop < len(links) and links[stop].level > link.level:
            stop += 1
        below = _contents(links[start + 1 : stop]) if stop > start + 1 else ""
        items.append(f'<li><a href="{link.target}">{escape(link.text)}</a>{below}</li>\n')
        start = stop
    return f"<ol>\n{''.join(items)}</ol>"


def _package(book: Book, names: Sequence[str], identifier: uuid.UUID) -> str:
    pictures = {
        f"images/{p.picture.name}": p.picture.media_type for p in book.passages if p.picture
    }
    files = dict.fromkeys(names, "application/xhtml+xml") | pictures | {"style.css": "text/css"}
    manifest = "\n".join(
        f'<item id="f{place}" href="{name}" media-type="{kind}"/>'
        for place, (name, kind) in enumerate(files.items())
    )
    spine = "\n".join(f'<itemref idref="f{place}"/>' for place in range(len(names)))
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<package xmlns="http://www.idpf.org/2007/opf" version="3.0" unique-identifier="id">
<metadata xmlns:dc="http://purl.org/dc/elements/1.1/">
<dc:identifier id="id">{identifier.urn}</dc:identifier>
<dc:title>{escape(book.title)}</dc:title>
<dc:language>{book.lang}</dc:language>
<meta property="dcterms:modified">{NO_DATE}</meta>
</metadata>
<manifest>
<item id="nav" href="nav.xhtml" media-type="application/xhtml+xml" properties="nav"/>
{manifest}
</manifest>
<spine page-progression-direction="{"rtl" if book.rtl else "ltr"}">
{spine}
</spine>
</package>
"""
