"""The steps of arranging a page."""

from collections.abc import Iterator, Sequence

from cursive.arranging.columns import columns, leaves
from cursive.arranging.floats import lift_pictures, lift_tables
from cursive.arranging.margins import peel
from cursive.arranging.mending import (
    part_at_gutters,
    part_at_rules,
    tie_leaders,
    tie_loose_lines,
    tie_markers,
)
from cursive.arranging.roles import rank_headings, with_roles
from cursive.arranging.runs import mirrored, rows_of, run_of
from cursive.arranging.sheet import Draft, Float, Item, Sheet, runs_among
from cursive.arranging.stretches import drafts_of
from cursive.document import Block, Box, Cell, Page
from cursive.script.alphabet import alphabet_of
from cursive.stages import Fragment, Graphics, View


def arrange(fragments: Sequence[Fragment], graphics: Graphics, view: View, lang: str) -> Page:
    """The page whose blocks hold every word of `fragments` once, in reading order."""
    rtl = alphabet_of(lang).rtl
    runs = [run_of(fragment, rtl) for fragment in fragments if fragment.line.words]
    sheet = Sheet.of(runs, graphics, view.box, rtl)
    page = Page(view.width, view.height, (), lang, view.angle if runs else 0.0)

    runs = part_at_gutters(part_at_rules(runs, sheet))
    runs, tables = lift_tables(runs, sheet)
    runs = tie_leaders(runs, [mirrored(box, rtl) for box in graphics.leaders], sheet)
    runs = tie_loose_lines(tie_markers(runs, sheet), sheet)
    areas = [mirrored(box, rtl) for box in graphics.pictures]
    runs, pictures = lift_pictures(runs, areas, tables, sheet)
    parts = [part for part in _parts([*runs, *tables, *pictures], sheet) if part]
    rank_headings([draft for part in parts for draft in part])

    blocks, number = list[Block](), 0
    for part in parts:
        blocks += [_block(draft, number, view, rtl) for draft in part]
        number += any(draft.lines for draft in part)
    return page.with_blocks(blocks)


def _parts(items: list[Item], sheet: Sheet) -> Iterator[list[Draft]]:
    """The blocks of each header, column, band and footer."""
    for leaf in leaves(items, sheet):
        header, body, footer = peel(leaf, sheet)
        found = [with_roles(_column(column, sheet), sheet) for column in columns(body, sheet)]
        yield from [header, *found, footer]


def _column(items: list[Item], sheet: Sheet) -> list[Draft]:
    """A column's blocks. A float follows the last block that begins above it."""
    floats = sorted((i for i in items if isinstance(i, Float)), key=lambda i: (i.top, i.left))
    drafts: list[Draft] = []
    for draft in drafts_of(rows_of(runs_among(items)), sheet):
        while floats and floats[0].top < draft.area.top:
            drafts += floats.pop(0).drafts
        drafts.append(draft)
    return drafts + [draft for rest in floats for draft in rest.drafts]


def _block(draft: Draft, number: int, view: View, rtl: bool) -> Block:
    lines = {run: run.line(number, rtl) for run in draft.lines}
    boxes = [run.box for run in draft.lines]
    cells = []
    if draft.cells or draft.kind == "picture":
        areas = [draft.area, *(cell.area for cell in draft.cells)]
        whole, *places = view.on_page([mirrored(area, rtl) for area in areas])
        for cell, place in zip(draft.cells, places, strict=True):
            box = Box.around([place, *(run.box for run in cell.lines)])
            own, rows, across = tuple(lines[run] for run in cell.lines), cell.rows, cell.columns
            cells.append(Cell(own, box, rows[0], across[0], len(rows), len(across)))
        boxes += [whole, *(cell.box for cell in cells)]
    return Block(
        draft.kind,
        tuple(lines.values()),
        Box.around(boxes),
        draft.level,
        draft.marker,
        draft.runs_on,
        tuple(cells),
    )
