import io

import pytest
from PIL import Image

from cursive.web.app import STATIC


@pytest.fixture(scope="session")
def two_pages():
    """A PDF whose first page is two lines of Persian, and whose second is blank."""
    with Image.open(STATIC / "sample.png") as sample:
        top = sample.crop((0, 0, sample.width, 205))
    stream = io.BytesIO()
    blank = Image.new("L", top.size, 255)
    top.save(stream, "pdf", save_all=True, append_images=[blank], resolution=300)
    return stream.getvalue()
