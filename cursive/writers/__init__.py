"""From pages to files. Workers `render` each page, and a `document` joins the parts in order.

A document holds one page at a time, or only the text of its pages if it reflows them (`books`).
"""

from cursive.writers.formats import (
    BINARY,
    EXTENSIONS,
    ILLUSTRATED,
    ONE_PAGE_A_FILE,
    check_format,
    document,
    extension,
    render,
)
from cursive.writers.original import signature_warning

__all__ = [
    "BINARY",
    "EXTENSIONS",
    "ILLUSTRATED",
    "ONE_PAGE_A_FILE",
    "check_format",
    "document",
    "extension",
    "render",
    "signature_warning",
]
