"""Take out of a page the text that no viewer shows, as an earlier OCR leaves it."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

import pikepdf
from pikepdf import Dictionary, Matrix, Rectangle

from cursive.writers.pdf.content import PAINTING, SHOWING, Drawn, Editor, Instruction, instruction

INVISIBLE_MODE = 3
FILLING_MODES, STROKING_MODES = (0, 2), (1, 2)  # The higher modes also clip, and so have an effect.
PLACING = {"Td", "TD", "Tm", "T*"}
TEXT_OPERATORS = {*SHOWING, *PLACING, "BT", "ET", "Tc", "Tw", "Tz", "TL", "Tf", "Tr", "Ts"}
COVER_SLACK = 0.005  # Of the page's side: a scan's edge is seldom exactly the page's.


@dataclass(frozen=True)
class _State:
    """As much of the graphics state as tells what shows. `clipped` means to less than the page."""

    matrix: Matrix = field(default_factory=Matrix)
    mode: int = 0
    fill_alpha: float = 1
    stroke_alpha: float = 1
    blended: bool = False
    masked: bool = False
    clipped: bool = False

    @property
    def shows_text(self) -> bool:
        filled = self.mode in FILLING_MODES and self.fill_alpha > 0
        stroked = self.mode in STROKING_MODES and self.stroke_alpha > 0
        return filled or stroked or self.mode > INVISIBLE_MODE

    @property
    def paints_over(self) -> bool:
        return self.fill_alpha == 1 and not (self.blended or self.masked or self.clipped)


def remove_hidden_text(editor: Editor, page: pikepdf.Page, box: Rectangle) -> bool:
    """Remove text that is invisible, clear or under a scan of all of `box`. Tell if any is left."""
    drawn, survey = editor.read(page.obj), _Survey(box)
    survey.walk(drawn, _State())
    editor.rewrite(drawn, lambda each: _without_hidden(each, survey.seen))
    return bool(survey.seen)


class _Survey:
    """Finds, in the page and in each form, the places of the instructions whose text shows."""

    def __init__(self, box: Rectangle) -> None:
        across, up = COVER_SLACK * box.width, COVER_SLACK * box.height
        self._inner = Rectangle(box.llx + across, box.lly + up, box.urx - across, box.ury - up)
        self.seen: dict[Drawn, set[int]] = {}

    def walk(self, drawn: Drawn, state: _State) -> None:
        saved: list[_State] = []
        layers: list[bool] = []
        path: list[Any] = []
        for place, each in enumerate(drawn.instructions):
            name = str(each.operator)
            operands: Any = each.operands
            if name == "q":
                saved.append(state)
            elif name == "Q" and saved:
                state = saved.pop()
            elif name == "cm":
                state = replace(state, matrix=Matrix(*map(float, operands)) @ state.matrix)
            elif name == "Tr":
                state = replace(state, mode=int(operands[0]))
            elif name == "gs":
                state = _with(state, drawn.resource("/ExtGState", operands[0]))
            elif name in ("re", "m"):
                path.append(operands)
            elif name in ("W", "W*"):
                whole = len(path) == 1 and len(path[0]) == 4 and self._covers(state, *path[0])
                state = replace(state, clipped=state.clipped or not whole)
            elif name == "n" or name in PAINTING:
                path = []
            elif name in ("BMC", "BDC"):
                layers.append(operands[0] == "/OC")
            elif name == "EMC":
                del layers[-1:]
            elif name in SHOWING and state.shows_text:
                self.seen.setdefault(drawn, set()).add(place)
                state = replace(state, clipped=True) if state.mode > INVISIBLE_MODE else state
            elif name == "Do":
                item = drawn.resource("/XObject", operands[0])
                optional = any(layers) or "/OC" in item
                self._draw(item, drawn.forms.get(str(operands[0])), state, optional)

    def _draw(self, item: Any, form: Drawn | None, state: _State, optional: bool) -> None:
        if form is not None:
            matrix = Matrix(*map(float, item.get("/Matrix", Matrix().shorthand))) @ state.matrix
            state, box = replace(state, matrix=matrix), Rectangle(item.BBox)
            whole = self._covers(state, box.llx, box.lly, box.width, box.height)
            self.walk(form, replace(state, clipped=optional or not (whole and state.paints_over)))
        elif item.get("/Subtype") == "/Image" and state.paints_over and not optional:
            clear = any(item.get(key) for key in ("/ImageMask", "/SMaskInData"))
            if not (clear or "/Mask" in item or "/SMask" in item) and self._covers(
                state, 0, 0, 1, 1
            ):
                self.seen.clear()

    def _covers(self, state: _State, *rectangle: Any) -> bool:
        x, y, width, height = map(float, rectangle)
        a, b, c, d, _, _ = state.matrix.shorthand
        shown = state.matrix.transform(Rectangle(x, y, x + width, y + height))
        inner = self._inner
        return (a == d == 0 or b == c == 0) and (
            shown.llx <= inner.llx <= inner.urx <= shown.urx
            and shown.lly <= inner.lly <= inner.ury <= shown.ury
        )


def _with(state: _State, settings: Any) -> _State:
    return replace(
        state,
        fill_alpha=float(settings.get("/ca", state.fill_alpha)),
        stroke_alpha=float(settings.get("/CA", state.stroke_alpha)),
        blended=settings.BM != "/Normal" if "/BM" in settings else state.blended,
        masked=isinstance(settings.SMask, Dictionary) if "/SMask" in settings else state.masked,
    )


def _without_hidden(drawn: Drawn, seen: dict[Drawn, set[int]]) -> list[Instruction] | None:
    names = [str(each.operator) for each in drawn.instructions]
    shown = seen.get(drawn, set())
    if all(place in shown for place, name in enumerate(names) if name in SHOWING):
        return None
    if not _shows_text(drawn, seen):
        return [each for each in drawn.instructions if str(each.operator) not in TEXT_OPERATORS]
    # Backward, since hidden text must stay if visible text starts where it ends.
    kept, needed = [], False
    for place, each in reversed(list(enumerate(drawn.instructions))):
        name = names[place]
        if name in SHOWING and not (place in shown or needed):
            if name in ("'", '"'):  # These also move to a new line, and set the spacing.
                kept.append(instruction(name, *list(each.operands)[:-1], pikepdf.String("")))
            continue
        if name in SHOWING or name in PLACING or name == "BT":
            needed = name in ("Tj", "TJ")
        kept.append(each)
    return kept[::-1]


def _shows_text(drawn: Drawn, seen: dict[Drawn, set[int]]) -> bool:
    return drawn in seen or any(_shows_text(form, seen) for form in drawn.forms.values())
