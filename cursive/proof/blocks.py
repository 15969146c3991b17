"""Change a page's blocks, and keep them in step with its lines."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from cursive.document import Box, Kind
from cursive.errors import UsageError
from cursive.proof.sheet import Block, Cell, Line
from cursive.proof.upright import shared, size

NEAR = 1.2  # line heights of blank paper, within which a new line joins a block
RANKED = ("heading", "list_item")


def holding(blocks: Sequence[Block], lines: Mapping[str, Line]) -> tuple[Block, ...]:
    """`blocks` with just these `lines`: those that none lists go where they lie on the page."""
    kept = [_with_lines(block, [id for id in block.lines if id in lines]) for block in blocks]
    kept = [block for block in kept if block.lines or block.kind == "picture" or block.cells]
    listed = {id for block in kept for id in block.lines}
    for line in lines.values():
        if line.id not in listed:
            _place(line, kept, lines)
    return tuple(kept)


def _with_lines(block: Block, ids: Sequence[str]) -> Block:
    cells = (replace(c, lines=tuple(id for id in c.lines if id in ids)) for c in block.cells)
    return replace(block, lines=tuple(ids), cells=tuple(cells))


def _place(line: Line, blocks: list[Block], lines: Mapping[str, Line]) -> None:
    def inserted(ids: tuple[str, ...]) -> tuple[str, ...]:
        place = sum(_precedes(lines[id].area, line.area, line.rtl) for id in ids)
        return (*ids[:place], line.id, *ids[place:])

    for i, block in enumerate(blocks):
        if block.cells and 2 * shared(block.box, line.box) > size(line.box):
            home: Cell = max(block.cells, key=lambda cell: shared(cell.box, line.box))
            cells = [replace(c, lines=inserted(c.lines)) if c is home else c for c in block.cells]
            ids = tuple(id for cell in cells for id in cell.lines)
            blocks[i] = replace(block, lines=ids, cells=tuple(cells))
            return
    others = [(i, lines[id].area) for i, block in enumerate(blocks) for id in block.lines]
    if not others:
        blocks.append(Block("paragraph", (line.id,), line.box))
        return
    i, nearest = min(others, key=lambda other: _distance(other[1], line.area))
    if _distance(nearest, line.area) < NEAR * nearest.height and not blocks[i].cells:
        blocks[i] = replace(blocks[i], lines=inserted(blocks[i].lines))
    else:
        own = Block("paragraph", (line.id,), line.box, blocks[i].column)
        blocks.insert(i + _precedes(nearest, line.area, line.rtl), own)


def _precedes(one: Box, other: Box, rtl: bool) -> bool:
    lower = (other.top + other.bottom - one.top - one.bottom) / 2
    if abs(lower) > min(one.height, other.height) / 2:
        return lower > 0
    return (one.left > other.left) == rtl


def _distance(one: Box, other: Box) -> int:
    across = max(one.left - other.right, other.left - one.right, 0)
    return across + max(one.top - other.bottom, other.top - one.bottom, 0)


def with_kind(blocks: Sequence[Block], index: int, kind: Kind, level: int) -> list[Block]:
    """A table keeps its cells under another kind, so that it can be made a table again."""
    if kind == "table" and not blocks[index].cells:
        raise UsageError("No cells were found in this block. Part its columns with wide gaps.")
    changed = replace(blocks[index], kind=kind, level=max(level, 1) if kind in RANKED else 0)
    return [*blocks[:index], changed, *blocks[index + 1 :]]


def moved(blocks: Sequence[Block], index: int, to: int) -> list[Block]:
    rest = [*blocks[:index], *blocks[index + 1 :]]
    return [*rest[:to], blocks[index], *rest[to:]]


def split(blocks: Sequence[Block], index: int, first: str) -> list[Block]:
    """The line `first` begins a block of its own."""
    block = blocks[index]
    if block.kind in ("table", "picture") or first not in block.lines[1:]:
        raise UsageError("A block of text is split before one of its later lines.")
    place = block.lines.index(first)
    head = replace(block, lines=block.lines[:place], runs_on=False, cells=())
    tail = replace(block, lines=block.lines[place:], cells=())
    return [*blocks[:index], head, tail, *blocks[index + 1 :]]


def joined(blocks: Sequence[Block], index: int, to: int) -> list[Block]:
    """Block `index` becomes the end of the earlier block `to`."""
    head, tail = blocks[to], blocks[index]
    if to >= index or {head.kind, tail.kind} & {"table", "picture"}:
        raise UsageError("Only a block of text can be joined to the text before it.")
    whole = replace(head, lines=head.lines + tail.lines, runs_on=tail.runs_on, cells=())
    return [whole if i == to else block for i, block in enumerate(blocks) if i != index]
