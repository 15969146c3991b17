import numpy as np
import pytest

from cursive.paper.reader import PaperReader
from cursive.paper.training import average_letters
from cursive.rendering.typeface import Typeface
from cursive.rendering.typeset import typeset


@pytest.fixture(scope="session")
def reader(dejavu):
    """A Persian reader that knows one font, the one that `draw` draws in."""
    return PaperReader(average_letters([dejavu], (), "fa"))


@pytest.fixture(scope="session")
def draw(dejavu):
    def draw(text, alef=34):
        return 255 - np.pad(typeset(text, [Typeface.with_height(dejavu, alef)], True).coverage, 8)

    return draw
