import io

import pytest
from PIL import Image, ImageOps


@pytest.fixture(scope="session")
def two_pages(samples):
    """A PDF whose first page is one line of Persian, and whose second is blank."""
    with Image.open(samples / "lines" / "fa" / "01.png") as line:
        top = ImageOps.expand(line, 40, fill=line.getpixel((0, 0)))
    stream = io.BytesIO()
    blank = Image.new("L", top.size, 255)
    top.save(stream, "pdf", save_all=True, append_images=[blank], resolution=300)
    return stream.getvalue()
