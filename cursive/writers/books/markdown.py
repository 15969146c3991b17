"""CommonMark, with the tables and footnotes that GitHub and Pandoc add to it."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from textwrap import indent

from cursive.script.alphabet import alphabet_of
from cursive.writers.books.binding import Book
from cursive.writers.books.calls import CALL
from cursive.writers.books.lists import List, with_lists
from cursive.writers.books.passages import Passage

CAESURA, LEADER = "\u2003\u2003", " … "
LINE_BREAK = "  \n"
NUMERIC = ("decimal", "persian", "arabic-indic")

_MARKUP = re.compile(r"[\\`*_\[\]|~^${]|#(?=#* *$)|!(?=\x02)|(?<=\x03)[(:]")
_OPENING = re.compile(r"^ *(?:[0-9]+(?=[.)](?: |$))|(?=[-+#>=:]))")
_ENTITY = re.compile(r"&(?=#?\w+;)")


def markdown(book: Book) -> str:
    parts = []
    for lang, run in groupby(with_lists(book.passages), _language):
        blocks = list(_blocks(list(run)))
        if alphabet_of(lang).rtl:
            blocks = [f'<div dir="rtl" lang="{lang}">', *blocks, "</div>"]
        parts += blocks
    for number, note in enumerate(book.notes, 1):
        text = indent("\n\n".join(_inline(passage.text) for passage in note), "    ")
        parts.append(f"[^{number}]: {text.lstrip()}")
    return "\n".join(part + "\n" for part in parts)


def _language(block: Passage | List) -> str:
    return (block.items[0].passage if isinstance(block, List) else block).lang


def _blocks(blocks: Sequence[Passage | List]) -> Iterator[str]:
    variant = 0
    for block in blocks:
        if isinstance(block, List):
            yield from _items(block, variant)
        elif block.entries:
            yield _table(block)
        elif block.kind == "heading":
            yield f"{'#' * block.level} {_inline(block.text)}"
        elif block.lines:
            gap = CAESURA if block.kind == "verse" else LEADER
            yield LINE_BREAK.join(_inline(line).replace("\t", gap) for line in block.lines)
        # Two lists in a row would run together, and be renumbered, if their signs were alike.
        variant = 1 - variant if isinstance(block, List) else 0


def _items(listed: List, variant: int) -> Iterator[str]:
    counter = listed.style.counter
    for number, item in enumerate(listed.items, listed.start):
        sign = f"{number}{'.)'[variant]} " if counter in NUMERIC else f"{'-*'[variant]} "
        label = "" if counter in (*NUMERIC, "disc") else item.passage.marker + " "
        body = "\n\n".join([_inline(label + item.passage.text), *_blocks(item.lists)])
        yield sign + indent(body, " " * len(sign)).removeprefix(" " * len(sign))


def _table(table: Passage) -> str:
    rows = [
        [
            _inline(" ".join(entry.lines)) if entry and entry[2:4] == (y, x) else ""
            for x, entry in enumerate(row)
        ]
        for y, row in enumerate(table.grid)
    ]
    rows.insert(1, ["---"] * len(rows[0]))
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def _inline(text: str) -> str:
    """`text` so that all of it shows as it is, even at the start of a line."""
    text = _MARKUP.sub(r"\\\g<0>", text.strip(" "))
    text = _ENTITY.sub("&amp;", _OPENING.sub(r"\g<0>\\", text)).replace("<", "&lt;")
    return CALL.sub(r"[^\1]", text)
