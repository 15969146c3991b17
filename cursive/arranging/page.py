"""The steps of arranging a page."""

from collections.abc import Sequence

from cursive.document import Block, Box, Line, Page
from cursive.script.alphabet import alphabet_of
from cursive.stages import Fragment, Graphics, View


def arrange(fragments: Sequence[Fragment], graphics: Graphics, view: View, lang: str) -> Page:
    """The page that holds every word of `fragments` once, row by row."""
    rows: list[list[Fragment]] = []
    for fragment in sorted((f for f in fragments if f.line.words), key=lambda f: f.middle):
        if not rows or fragment.middle - rows[-1][0].middle > fragment.size / 2:
            rows.append([])
        rows[-1].append(fragment)
    lines = []
    for row in rows:
        row.sort(key=lambda f: f.box.left, reverse=alphabet_of(lang).rtl)
        words = tuple(word for f in row for word in f.line.words)
        lines.append(Line(words, Box.around(f.line.box for f in row)))
    page = Page(view.width, view.height, (), lang, view.angle if lines else 0.0)
    if not lines:
        return page
    return page.with_blocks([Block("paragraph", tuple(lines), Box.around(x.box for x in lines))])
