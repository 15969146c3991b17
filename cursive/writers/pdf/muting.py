"""Keep a page's visible text from being extracted, without changing how it looks.

Poppler and PDFium take an ActualText of one space in its place. pdf.js ignores that, and is given
copies of the fonts in which every code stands for a space.
"""

from typing import Any

import pikepdf
from pikepdf import Dictionary, Name, String

from cursive.writers.pdf import font
from cursive.writers.pdf.content import SHOWING, Drawn, Editor, Instruction, instruction

FONT_FILES = ("/FontFile", "/FontFile2", "/FontFile3")


class Muter:
    """Mutes pages of one PDF, which is whole again after `finish`."""

    def __init__(self, pdf: pikepdf.Pdf, editor: Editor) -> None:
        self._pdf, self._editor = pdf, editor
        self._fonts: dict[bytes, pikepdf.Object] = {}
        self._maps = {code_bytes: pdf.make_stream(b"") for code_bytes in (1, 2)}
        self._wide_codes: set[int] = set()

    def mute(self, page: pikepdf.Page) -> None:
        self._editor.rewrite(self._editor.read(page.obj), self._muted, self._muted_font)

    def mute_annotations(self, page: pikepdf.Page) -> None:
        """Their text was read with the page, and Poppler alone would find it again."""
        annotations: Any = page.obj.get("/Annots", [])
        for annotation in annotations:
            looks = annotation.get("/AP") if isinstance(annotation, Dictionary) else None
            if isinstance(looks, Dictionary) and isinstance(looks.get("/N"), pikepdf.Stream):
                muted = self._editor.edited_copy(self._editor.read(looks.N), self._muted)
                annotation.AP = Dictionary(dict(looks.items()) | {"/N": muted})

    def finish(self) -> None:
        for code_bytes, codes in (1, range(font.CODES)), (2, sorted(self._wide_codes)):
            self._maps[code_bytes].write(font.cmap(((code, " ") for code in codes), code_bytes))

    def _muted(self, drawn: Drawn) -> list[Instruction] | None:
        if not any(str(each.operator) in SHOWING for each in drawn.instructions):
            return None
        blank = instruction("BDC", Name.Span, Dictionary(ActualText=" "))
        muted: list[Instruction] = []
        for each in drawn.instructions:
            name = str(each.operator)
            operands: Any = each.operands
            if name in SHOWING:
                self._note_codes(operands[-1] if name == "TJ" else [operands[-1]])
            elif name == "BDC":
                each = _without_actual_text(drawn, *operands) or each
            muted += {"BT": [blank, each], "ET": [each, instruction("EMC")]}.get(name, [each])
        return muted

    def _note_codes(self, items: Any) -> None:
        """Whatever the font: a map of all 65,536 wide codes would be slow to open."""
        for text in (bytes(item) for item in items if isinstance(item, String)):
            if len(text) % 2 == 0:
                pairs = (text[start : start + 2] for start in range(0, len(text), 2))
                self._wide_codes.update(map(int.from_bytes, pairs))

    def _muted_font(self, original: Any) -> Any:
        if not _draws_without_unicode(original):
            return original
        if (key := original.unparse()) not in self._fonts:
            blank = self._maps[2 if original.Subtype == "/Type0" else 1]
            copy = Dictionary(dict(original.items()) | {"/ToUnicode": blank})
            self._fonts[key] = self._pdf.make_indirect(copy)
        return self._fonts[key]


def _without_actual_text(drawn: Drawn, tag: Name, properties: Any) -> Instruction | None:
    if isinstance(properties, Name):
        properties = drawn.resource("/Properties", properties)
    if "/ActualText" not in properties:
        return None
    marked = {"/MCID": properties.MCID} if "/MCID" in properties else {}
    return instruction("BDC", tag, Dictionary(marked))


def _draws_without_unicode(original: Any) -> bool:
    """Viewers find some fonts' glyphs by their Unicode values, which must then stay as they are."""
    kind, encoding, program = original.get("/Subtype"), original.get("/Encoding"), original
    if kind == "/Type0":
        if encoding not in (Name("/Identity-H"), Name("/Identity-V")):
            return False
        program = original.DescendantFonts[0]
    elif kind == "/TrueType" and isinstance(encoding, Dictionary) and "/Differences" in encoding:
        return False
    return kind == "/Type3" or any(key in program.get("/FontDescriptor", {}) for key in FONT_FILES)
