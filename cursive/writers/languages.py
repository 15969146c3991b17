"""The language of a part of a page, which may be in the other script."""

import re
from collections.abc import Sequence

from cursive.document import Line, Page
from cursive.script.alphabet import alphabet_of


def language_of(lines: Sequence[Line], page: Page) -> str:
    """The page's language, unless most of `lines` run the other way."""
    against = not alphabet_of(page.lang).rtl
    guests = [line for line in lines if line.rtl == against]
    if 2 * sum(len(line.words) for line in guests) <= sum(len(line.words) for line in lines):
        return page.lang
    return guest_language(" ".join(line.text for line in guests), page.lang)


def guest_language(text: str, host: str) -> str:
    """The language of `text`, which is not in the script of `host`, as its letters show it."""
    if alphabet_of(host).rtl:
        return "en"
    return "ur" if re.search("[ٹڈڑںہے]", text) else "fa" if re.search("[پچژگکی]", text) else "ar"
