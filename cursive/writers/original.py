"""Where a searchable PDF takes its pages from, when the input was itself a PDF."""

from __future__ import annotations

import io
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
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

    @contextmanager
    def open(self) -> Iterator[pikepdf.Pdf]:
        import pikepdf

        # pikepdf cannot take a name that is not UTF-8, and a mapped file would fill memory.
        unmapped = pikepdf.AccessMode.stream
        with (
            io.BytesIO(self.path) if isinstance(self.path, bytes) else self.path.open("rb") as file
        ):
            try:  # A batch has one password, and a file that anyone may open would refuse it.
                pdf = pikepdf.open(file, access_mode=unmapped)
            except pikepdf.PasswordError:
                pdf = pikepdf.open(file, password=self.password or "", access_mode=unmapped)
            with pdf:
                yield pdf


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
