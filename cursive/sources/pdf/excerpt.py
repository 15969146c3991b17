"""One page as a file of its own that shows just what the page showed."""

import io

import pikepdf
from pikepdf import Dictionary

# Which layers are hidden, how form fields without an appearance look, and what colours mean.
SETTINGS = ("/OCProperties", "/AcroForm", "/OutputIntents")
OTHER_PAGES_FIELDS = ("/Fields", "/CO", "/XFA")


def excerpt(document: pikepdf.Pdf, number: int) -> bytes:
    """Page `number`, with its streams as they are, so that damage travels too."""
    settings = Dictionary({key: document.Root[key] for key in SETTINGS if key in document.Root})
    if isinstance(form := settings.get("/AcroForm"), Dictionary):
        kept = {key: value for key, value in form.items() if key not in OTHER_PAGES_FIELDS}
        settings.AcroForm = Dictionary(kept | {"/Fields": pikepdf.Array()})
    with pikepdf.new() as single:
        single.pages.append(document.pages[number - 1])
        # An object is copied once, so the page's layers are those that the settings name.
        if len(settings):  # Adding an object takes longer the longer the book is.
            for key, value in single.copy_foreign(document.make_indirect(settings)).items():
                single.Root[key] = value
        # All the pages of a book may share one list of all its pictures.
        single.pages[0].remove_unreferenced_resources()
        single.save(
            content := io.BytesIO(),
            compress_streams=False,
            stream_decode_level=pikepdf.StreamDecodeLevel.none,
        )
        return content.getvalue()
