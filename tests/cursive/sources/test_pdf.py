import io
import zlib

import numpy as np
import pikepdf
import pytest
from pikepdf import Name

from cursive.errors import InputError
from cursive.sources import load_image, open_source


def pdf_of(grey, dpi=300, margin=0.0, rotate=0, data=None, **saving):
    height, width = (side * 72 / dpi for side in grey.shape)
    pdf = pikepdf.new()
    page = pdf.add_blank_page(page_size=(width + 2 * margin, height + 2 * margin))
    scan = pdf.make_stream(
        data or zlib.compress(grey.tobytes()),
        Subtype=Name.Image,
        Width=grey.shape[1],
        Height=grey.shape[0],
        ColorSpace=Name.DeviceGray,
        BitsPerComponent=8,
        Filter=Name.DCTDecode if data else Name.FlateDecode,
    )
    page.Resources = {"/XObject": {"/Scan": scan}}
    page.Contents = pdf.make_stream(f"{width} 0 0 {height} {margin} {margin} cm /Scan Do".encode())
    page.Rotate = rotate
    pdf.save(content := io.BytesIO(), **saving)
    return content.getvalue()


@pytest.mark.parametrize("dpi", [72, 96, 150, 300, 437, 600])
@pytest.mark.parametrize("rotate", [0, 90, 180, 270])
def test_a_scanned_page_comes_back_pixel_for_pixel(grey, dpi, rotate):
    with open_source(pdf_of(grey, dpi, rotate=rotate)) as source:
        scan = source.scan(1)
    assert np.array_equal(scan.grey(), np.rot90(grey, -rotate // 90))
    assert scan.dpi == pytest.approx((dpi, dpi), rel=1e-3)


@pytest.mark.parametrize("rotate", [0, 90, 180, 270])
def test_a_scan_inside_a_margin_is_not_resampled(grey, rotate):
    found = np.rot90(load_image(pdf_of(grey, margin=2.47, rotate=rotate)), rotate // 90)
    rows, columns = grey.shape
    corners = [(top, left) for top in (10, 11, 12) for left in (10, 11, 12)]
    assert any(np.array_equal(found[y : y + rows, x : x + columns], grey) for y, x in corners)


def test_a_page_without_a_scan_is_drawn_at_300_dpi():
    pdf = pikepdf.new()
    pdf.add_blank_page(page_size=(72, 144)).Contents = pdf.make_stream(b"0 0 36 144 re f")
    pdf.save(content := io.BytesIO())
    grey = load_image(content.getvalue())
    assert grey.shape == (600, 300)
    assert grey[:, :149].max() == 0 and grey[:, 151:].min() == 255


def test_an_encrypted_file_needs_its_password(grey):
    content = pdf_of(grey, encryption=pikepdf.Encryption(user="رمز", owner="other"))
    for password, cause in (None, "encrypted"), ("guess", "wrong"):
        with pytest.raises(InputError, match=f"{cause}.*--password"):
            open_source(content, password)
    with open_source(content, "رمز") as source:
        assert np.array_equal(source.scan(1).grey(), grey)
        assert np.array_equal(load_image(source.extract(1)), grey)


def test_a_page_whose_picture_is_damaged_does_not_pass_for_blank(grey):
    with pytest.raises(InputError, match="picture cannot be decoded"):
        load_image(pdf_of(grey, data=b"not a JPEG"))
    assert load_image(pdf_of(np.full_like(grey, 255))).min() == 255
