"""From pages to files. Workers `render` each page, and a `document` joins the parts in order.

No document holds more than one page at a time, so a book takes no more memory than a leaflet.
"""

from cursive.writers.formats import EXTENSIONS, check_format, document, render
from cursive.writers.original import signature_warning

__all__ = ["EXTENSIONS", "check_format", "document", "render", "signature_warning"]
