"""Where a searchable PDF takes its pages from, when the input was itself a PDF."""

from __future__ import annotations

import io
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    import pikepdf


class Original(NamedTuple):
    """The PDF that was read, as a path or its bytes, and the numbers of the pages to keep."""

    name: str
    path: Path | bytes
    password: str | None
    numbers: Collection[int]

    def open(self) -> pikepdf.Pdf:
        # A batch has one password, and a file that anyone may open would refuse it.
        import pikepdf

        with suppress(pikepdf.PasswordError):
            return self._open("")
        return self._open(self.password or "")

    def _open(self, password: str) -> pikepdf.Pdf:
        import pikepdf

        file = io.BytesIO(self.path) if isinstance(self.path, bytes) else self.path
        # A mapped file would come to fill memory.
        return pikepdf.open(file, password=password, access_mode=pikepdf.AccessMode.stream)


def signature_warning(original: Original) -> str | None:
    """What to tell the user if `original` is signed. Damage is left for its reader to report."""
    import pikepdf

    with suppress(pikepdf.PdfError, pikepdf.PasswordError, OSError), original.open() as pdf:
        if _is_signed(pdf):
            return (
                f"{original.name}: it is signed, and the signature is void in the searchable copy. "
                "Keep the original."
            )
    return None


def _is_signed(pdf: pikepdf.Pdf) -> bool:
    """Whether a field or a permission holds a signature. A field yet to be signed holds none."""
    from pikepdf import Array, Dictionary

    waiting = [pdf.Root.get("/AcroForm"), pdf.Root.get("/Perms")]
    waiting += [page.obj.get("/Annots") for page in pdf.pages]
    seen = set()
    while waiting:
        item = waiting.pop()
        if not isinstance(item, Array | Dictionary) or item.objgen in seen:
            continue
        if item.is_indirect:
            seen.add(item.objgen)
        if isinstance(item, Array):
            waiting += list(item)
        elif "/ByteRange" in item:
            return True
        else:
            waiting += [item.get(key) for key in ("/Fields", "/Kids", "/V", "/DocMDP")]
    return False
