"""What hOCR and ALTO share."""

import html
import re

from cursive.document import Line, Page
from cursive.script.alphabet import alphabet_of

_FORBIDDEN_IN_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def escape(text: str) -> str:
    """`text` as the content of an XML element or attribute."""
    return html.escape(_FORBIDDEN_IN_XML.sub("\ufffd", text))


def direction(page: Page) -> str:
    return "rtl" if alphabet_of(page.lang).rtl else "ltr"


def own_direction(line: Line, attribute: str) -> str:
    """The `attribute` for a line that says which way it runs, with a space before it."""
    return "" if line.rtl is None else f' {attribute}="{"rtl" if line.rtl else "ltr"}"'


def turn(page: Page) -> float:
    """The text's angle in degrees anticlockwise, from 0 up to 360."""
    return round(page.angle, 1) % 360
