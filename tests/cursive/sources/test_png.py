import io

import numpy as np
import pytest
from PIL import Image

from cursive.sources import open_source, png

PIXELS = np.random.default_rng(0).integers(256, size=(30, 50, 3), dtype=np.uint8)


def encoded(mode, **options):
    Image.fromarray(PIXELS).convert(mode).save(content := io.BytesIO(), "PNG", **options)
    return content.getvalue()


@pytest.mark.parametrize("mode", ["L", "RGB"])
def test_the_fast_decoder_gives_pillows_pixels_and_resolution(mode):
    content = encoded(mode, dpi=(200, 200))
    opened = Image.open(io.BytesIO(content))
    fast = png.decoded(opened, content)
    assert fast is not opened
    assert np.array_equal(fast, opened) and fast.info["dpi"] == opened.info["dpi"]


@pytest.mark.parametrize("after_the_pixels", [False, True])
def test_a_png_is_turned_wherever_its_exif_data_stands(after_the_pixels):
    (exif := Image.Exif())[274] = 6
    content = encoded("L", exif=exif)
    if after_the_pixels:
        start = content.index(b"eXIf") - 4
        stop = start + 12 + int.from_bytes(content[start : start + 4])
        content = content[:start] + content[stop:-12] + content[start:stop] + content[-12:]
    with open_source(content) as source:
        assert source.scan(1).image.size == (30, 50)
