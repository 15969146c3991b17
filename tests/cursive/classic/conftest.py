import numpy as np
import pytest

from cursive.classic.reader import ClassicReader
from cursive.classic.training import average_fonts
from cursive.rendering.typeface import Typeface
from cursive.rendering.typeset import typeset


@pytest.fixture(scope="session")
def reader(dejavu):
    """A Persian reader that knows one font, the one that `draw` draws in."""
    return ClassicReader(average_fonts([dejavu], "fa"))


@pytest.fixture(scope="session")
def draw(dejavu):
    def draw(text, alef=34, font=dejavu, rtl=True):
        face = Typeface.with_height(font, alef)
        return 255 - np.pad(typeset(text, [face], rtl).coverage, 8)

    return draw
