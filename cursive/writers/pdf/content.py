"""Read the operators of a page and of its forms, and write edited ones back."""

from __future__ import annotations

import hashlib
import warnings
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import pikepdf
from pikepdf import Dictionary, Name

Instruction = pikepdf.ContentStreamInstruction | pikepdf.ContentStreamInlineImage

SHOWING = {"Tj", "TJ", "'", '"'}
PAINTING = {"S", "s", "f", "F", "f*", "B", "B*", "b", "b*"}
MARKING = {*SHOWING, *PAINTING, "sh", "Do", "INLINE IMAGE"}
NAMING = {"/Font": "Tf", "/XObject": "Do"}
CODING_KEYS = ("/Filter", "/DecodeParms", "/Length")
MAX_DEPTH = 50  # Of forms within forms; a form that draws itself would have no end.

MALFORMED = (pikepdf.PdfError, Warning, ValueError, TypeError, LookupError, AttributeError)
"""What may be raised on content that viewers make the best of, and that we then leave alone."""


@dataclass(eq=False)
class Drawn:
    """A page's content or a form's. `forms` are those that it draws, by their names."""

    owner: Any
    resources: Any
    instructions: list[Instruction]
    forms: dict[str, Drawn] = field(default_factory=dict)

    def resource(self, kind: str, name: Any) -> Any:
        found = self.resources.get(kind, {}).get(str(name))
        return Dictionary() if found is None else found


def instruction(operator: str, *operands: Any) -> Instruction:
    return pikepdf.ContentStreamInstruction(list(operands), pikepdf.Operator(operator))


class Editor:
    """Edits the pages of one PDF. What other pages may share is copied, never changed."""

    def __init__(self, pdf: pikepdf.Pdf) -> None:
        self._pdf = pdf
        self._copies: dict[bytes, pikepdf.Object] = {}

    def read(self, page_or_form: pikepdf.Object) -> Drawn:
        known: dict[tuple[int, int], Drawn] = {}

        def parse(owner: Any, inherited: Any, depth: int) -> Drawn:
            if depth > MAX_DEPTH:
                raise ValueError("forms lie too deep")
            resources = owner.get("/Resources", inherited)
            drawn = Drawn(owner, resources, list(pikepdf.parse_content_stream(owner)))
            for name in sorted(_names(drawn.instructions, "Do")):
                form = drawn.resource("/XObject", name)
                if form.get("/Subtype") == "/Form":
                    if form.objgen not in known:
                        known[form.objgen] = parse(form, resources, depth + 1)
                    drawn.forms[name] = known[form.objgen]
            return drawn

        self._pdf.get_warnings()  # This forgets the earlier ones.
        with warnings.catch_warnings(action="error"):
            drawn = parse(page_or_form, Dictionary(), 0)
        if self._pdf.get_warnings():
            raise ValueError("some of the content was skipped, and would be lost")
        return drawn

    def rewrite(
        self,
        page: Drawn,
        edit: Callable[[Drawn], list[Instruction] | None],
        swap_font: Callable[[Any], Any] = lambda font: font,
    ) -> None:
        """Give the page and each of its forms the instructions that `edit` gives, if any."""
        if edited := self._edited(page, edit, swap_font):
            instructions, page.owner.Resources = edited
            page.owner.Contents = self._pdf.make_stream(
                pikepdf.unparse_content_stream(instructions)
            )

    def edited_copy(self, form: Drawn, edit: Callable[[Drawn], list[Instruction] | None]) -> Any:
        """Like `rewrite`, for a form that no page draws. An unchanged form is not copied."""
        edited = self._edited(form, edit, lambda font: font)
        return self._copy(form.owner, *edited) if edited else form.owner

    def _edited(
        self,
        drawn: Drawn,
        edit: Callable[[Drawn], list[Instruction] | None],
        swap_font: Callable[[Any], Any],
    ) -> tuple[list[Instruction], Dictionary] | None:
        forms, emptied = {}, set()
        for name, form in drawn.forms.items():
            if edited := self._edited(form, edit, swap_font):
                if any(str(each.operator) in MARKING for each in edited[0]):
                    forms[name] = self._copy(form.owner, *edited)
                else:
                    emptied.add(name)
        instructions = edit(drawn)
        if instructions is None and not forms and not emptied:
            return None
        instructions = [
            each
            for each in (drawn.instructions if instructions is None else instructions)
            if emptied.isdisjoint(_names([each], "Do"))
        ]
        resources = Dictionary(dict(drawn.resources.items()))
        for kind, operator in NAMING.items():
            old = drawn.resources.get(kind, {})
            # A form without resources uses those of what draws them.
            borrowed = any("/Resources" not in form.owner for form in drawn.forms.values())
            names = set(old.keys()) if borrowed else _names(instructions, operator)
            items = {name: old[name] for name in sorted(names) if name in old}
            if kind == "/Font":
                resources[kind] = Dictionary({n: swap_font(font) for n, font in items.items()})
            else:
                resources[kind] = Dictionary(items | forms)
        return instructions, resources

    def _copy(self, form: Any, instructions: list[Instruction], resources: Dictionary) -> Any:
        data = pikepdf.unparse_content_stream(instructions)
        key = hashlib.sha256(form.unparse() + resources.unparse() + data).digest()
        if key not in self._copies:
            entries = {name: item for name, item in form.items() if name not in CODING_KEYS}
            self._copies[key] = self._pdf.make_stream(data, entries | {"/Resources": resources})
        return self._copies[key]


def _names(instructions: list[Instruction], operator: str) -> set[str]:
    return {
        str(each.operands[0])
        for each in instructions
        if str(each.operator) == operator and isinstance(each.operands[0], Name)
    }
