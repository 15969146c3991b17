"""What the steps of arranging share: the page's measures and rules, and blocks in the making."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from cursive.arranging.runs import Run, mirrored, text_size, text_weight
from cursive.document import Box, Kind
from cursive.stages import Graphics

RULE_BREAK = 1.5  # the longest gap that is mended in a rule
RULE_DRIFT = 0.4  # sideways, between two pieces of one rule


@dataclass(frozen=True)
class Sheet:
    """The page in mirrored coordinates, with the `size` and `weight` of its body text."""

    area: Box
    rtl: bool
    size: float
    weight: float
    level_rules: list[Box]
    upright_rules: list[Box]

    @staticmethod
    def of(runs: Sequence[Run], graphics: Graphics, area: Box, rtl: bool) -> Sheet:
        size = text_size(runs) or 1.0
        rules = [mirrored(rule, rtl) for rule in graphics.rules]
        level = _mended((rule for rule in rules if rule.width >= rule.height), size)
        upright = _mended((_transposed(rule) for rule in rules if rule.width < rule.height), size)
        upright = list(map(_transposed, upright))
        return Sheet(mirrored(area, rtl), rtl, size, text_weight(runs), level, upright)

    def rules_between(self, top: float, bottom: float, left: float, right: float) -> list[Box]:
        """The level rules that reach into this rectangle."""
        return [
            rule
            for rule in self.level_rules
            if top < y_of(rule) < bottom and rule.left < right and rule.right > left
        ]


def x_of(box: Box) -> float:
    return (box.left + box.right) / 2


def y_of(box: Box) -> float:
    return (box.top + box.bottom) / 2


def _transposed(box: Box) -> Box:
    return Box(box.top, box.left, box.bottom, box.right)


def _mended(pieces: Iterable[Box], size: float) -> list[Box]:
    """Level rules, with the pieces of a broken one put together."""
    rules: list[Box] = []
    for piece in sorted(pieces):
        for index, rule in enumerate(rules):
            in_line = abs(y_of(rule) - y_of(piece)) < RULE_DRIFT * size
            if in_line and piece.left - rule.right < RULE_BREAK * size:
                rules[index] = Box.around([rule, piece])
                break
        else:
            rules.append(piece)
    return rules


@dataclass(eq=False)
class DraftCell:
    """`rows` and `columns` are the places that it takes in the grid."""

    rows: range
    columns: range
    lines: list[Run] = field(default_factory=list)
    area: Box = field(default=Box(0, 0, 0, 0))


@dataclass(eq=False)
class Draft:
    """A block whose geometry is still at hand. Each of its `lines` is a whole printed line."""

    kind: Kind
    lines: list[Run]
    area: Box
    cells: list[DraftCell] = field(default_factory=list)
    level: int = 0
    marker: str = ""
    runs_on: bool = False

    @staticmethod
    def of(kind: Kind, lines: list[Run]) -> Draft:
        return Draft(kind, lines, area_of(lines))


@dataclass(eq=False)
class Float:
    """A picture with its caption, or a ruled table: blocks that take their place as one."""

    drafts: list[Draft]
    left: float
    top: float
    right: float
    bottom: float

    @staticmethod
    def of(*drafts: Draft) -> Float:
        return Float(list(drafts), *Box.around(draft.area for draft in drafts))

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2

    @property
    def is_table(self) -> bool:
        return self.drafts[0].kind == "table"


Item = Run | Float


def area_of(items: Iterable[Item]) -> Box:
    return Box.around(Box(int(i.left), int(i.top), int(i.right), int(i.bottom)) for i in items)


def runs_among(items: Iterable[Item]) -> list[Run]:
    return [item for item in items if isinstance(item, Run)]
