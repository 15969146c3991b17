"""Damage that a codec would draw around, in image files and inside PDFs."""

import base64
import ctypes
import io
import struct
import zlib

import numpy as np
import pikepdf
import pytest
import tifffile
from hypothesis import given
from hypothesis import strategies as st
from pikepdf import Name
from PIL import Image

from cursive.errors import InputError
from cursive.sources import load_image, open_source
from cursive.sources.fax import check_fax

FAXES = {
    "group 4": ({"compression": "group4"}, -1, False),
    "group 3": ({"compression": "group3"}, 0, False),
    "group 3, two dimensions": ({"compression": "group3", "tiffinfo": {292: 1}}, 1, False),
    "group 3, with fill": ({"compression": "group3", "tiffinfo": {292: 5}}, 1, False),
    "modified huffman": ({"compression": "tiff_ccitt"}, 0, True),
}


def saved(image, format, **options):
    image.save(content := io.BytesIO(), format, **options)
    return content.getvalue()


def strips(content):
    page = tifffile.TiffFile(io.BytesIO(content)).pages[0]
    return [slice(at, at + n) for at, n in zip(page.dataoffsets, page.databytecounts, strict=True)]


def fax_code(paper, coding):
    content = saved(Image.fromarray(paper), "TIFF", strip_size=2**30, **FAXES[coding][0])
    return content[strips(content)[0]]


@pytest.mark.parametrize("coding", FAXES)
def test_every_length_of_run_is_sound_fax_code(coding):
    lengths = np.r_[0:130, 192:5400:64]
    edge = np.arange(5400) < lengths[:, None]
    paper = np.stack([edge, ~edge], 1).reshape(-1, 5400)
    check_fax([(fax_code(paper, coding), len(paper))], 5400, *FAXES[coding][1:])


@pytest.mark.parametrize("coding", FAXES)
@given(seed=st.integers(0, 999), columns=st.integers(1, 90), ink=st.floats(0, 1))
def test_whatever_libtiff_codes_is_sound_and_half_of_it_is_not(coding, seed, columns, ink):
    paper = np.random.default_rng(seed).random((200, columns)) < ink
    code = fax_code(paper, coding)
    check_fax([(code, 200)], columns, *FAXES[coding][1:])
    with pytest.raises(ValueError, match="of 200 rows"):
        check_fax([(code[: len(code) // 2], 200)], columns, *FAXES[coding][1:])


@pytest.mark.parametrize("options", [{"strip_size": 500}, {"tiffinfo": {266: 2}}])
def test_a_fax_in_strips_or_with_its_bits_reversed_is_sound(grey, options):
    content = saved(Image.fromarray(grey > 128), "TIFF", compression="group4", **options)
    assert np.array_equal(load_image(content), (grey > 128) * 255)


def test_a_fax_with_a_little_line_noise_is_read(grey):
    content = bytearray(saved(Image.fromarray(grey > 128), "TIFF", compression="group3"))
    content[300:302] = b"\xff\xff"
    assert 0 < (load_image(bytes(content)) != (grey > 128) * 255).any(axis=1).sum() < 4


@pytest.mark.parametrize("coding", [*FAXES, "jpeg", "tiff_lzw", "tiff_adobe_deflate"])
def test_a_damaged_strip_is_caught_without_a_hook_in_libtiff(picture, coding, monkeypatch):
    def linked_statically(name):
        raise OSError(name)

    image = picture.point(lambda shade: 255 * (shade > 128), "1") if coding in FAXES else picture
    options = FAXES[coding][0] if coding in FAXES else {"compression": coding}
    content = bytearray(saved(image, "TIFF", **options))
    assert np.abs(load_image(bytes(content)) - np.asarray(image.convert("L"), int)).mean() < 5
    monkeypatch.setattr(ctypes, "CDLL", linked_statically)
    (strip,) = strips(content)
    lost = (strip.stop - strip.start) // 2
    content[strip.stop - lost : strip.stop] = (b"\xff\xd9" + bytes(lost))[:lost]
    with pytest.raises(InputError, match="damaged"):
        load_image(bytes(content))


@pytest.mark.parametrize("mode", ["L", "RGB", "CMYK"])
def test_a_jpeg_that_lost_its_middle_is_named_and_one_with_spare_bytes_is_read(picture, mode):
    content = saved(picture.convert(mode), "JPEG")
    with pytest.raises(InputError, match="damaged"):
        load_image(content[: len(content) // 2] + content[-40:])
    assert np.array_equal(load_image(content[:-2] + bytes(40) + content[-2:]), load_image(content))


def jbig2(paper):
    """A page with one generic region, coded as a fax is."""
    rows, columns = paper.shape
    page = struct.pack(">4IBH", columns, rows, 0, 0, 0, 0)
    region = struct.pack(">4IBB", columns, rows, 0, 0, 0, 1) + fax_code(~paper, "group 4")
    return b"".join(
        struct.pack(">IBBBI", number, kind, 0, 1, len(body)) + body
        for number, (kind, body) in enumerate([(48, page), (38, region)])
    )


def coded(grey, coding):
    """The bytes and entries of a PDF image."""
    picture, paper, bilevel = Image.fromarray(grey), grey > 128, {"BitsPerComponent": 1}
    if coding in FAXES:
        k, aligned = FAXES[coding][1:]
        settings = {"/K": k, "/Columns": grey.shape[1], "/EncodedByteAlign": aligned}
        entries = {"Filter": Name.CCITTFaxDecode, "DecodeParms": settings}
        return fax_code(~paper, coding), entries | bilevel
    return {
        "raw": (grey.tobytes(), {}),
        "flate": (zlib.compress(grey.tobytes()), {"Filter": Name.FlateDecode}),
        "flate, colour": (
            zlib.compress(picture.convert("RGB").tobytes(), 0),
            {"Filter": Name.FlateDecode, "ColorSpace": Name.DeviceRGB},
        ),
        "jpeg": (saved(picture, "JPEG"), {"Filter": Name.DCTDecode}),
        "jpeg, progressive": (saved(picture, "JPEG", progressive=True), {"Filter": Name.DCTDecode}),
        "jpeg, in ascii": (
            base64.a85encode(saved(picture, "JPEG")) + b"~>",
            {"Filter": [Name.ASCII85Decode, Name.DCTDecode]},
        ),
        "jpeg 2000": (saved(picture, "JPEG2000"), {"Filter": Name.JPXDecode}),
        "jbig2": (jbig2(paper), {"Filter": Name.JBIG2Decode} | bilevel),
    }[coding]


def book(grey, *images, masked=False, side=1.0):
    pdf, (rows, columns) = pikepdf.new(), grey.shape
    usual = {"Subtype": Name.Image, "ColorSpace": Name.DeviceGray, "BitsPerComponent": 8}
    for data, entries in images:
        image = pdf.make_stream(data, **usual | {"Width": columns, "Height": rows} | entries)
        if masked:
            image = pdf.make_stream(b"\0", **usual, Width=1, Height=1, SMask=image)
        page = pdf.add_blank_page(page_size=(columns, rows))
        page.Resources = {"/XObject": {"/Scan": image}}
        page.Contents = pdf.make_stream(
            b"%f 0 0 %f 0 0 cm /Scan Do" % (columns * side, rows * side)
        )
    untouched = pikepdf.StreamDecodeLevel.none
    pdf.save(content := io.BytesIO(), compress_streams=False, stream_decode_level=untouched)
    return content.getvalue()


CODINGS = ["raw", "flate", "flate, colour", "jpeg", "jpeg, progressive", "jpeg, in ascii"]


@pytest.mark.parametrize("masked", [False, True])
@pytest.mark.parametrize("coding", [*CODINGS, "jpeg 2000", "jbig2", *FAXES])
def test_half_a_picture_in_a_pdf_is_named_with_its_page_here_and_on_a_cluster(grey, coding, masked):
    data, entries = coded(grey, coding)
    content = book(grey, (data, entries), (data[: len(data) // 2], entries), masked=masked)
    with open_source(content, name="book.pdf") as source:
        whole = source.scan(1).grey()
        assert np.abs(np.corrcoef(whole.ravel(), grey.ravel())[0, 1]) > 0.8
        with pytest.raises(InputError, match=r"book\.pdf, page 2: damaged"):
            source.scan(2)
        with pytest.raises(InputError, match="damaged"):
            load_image(source.extract(2))


def test_flaws_that_lose_no_pixel_are_no_damage(grey):
    (jpeg, dct), (packed, flate) = coded(grey, "jpeg"), coded(grey, "flate")
    rows = struct.pack(">HH", *grey.shape)
    overlong = jpeg.replace(rows, struct.pack(">H", 0xFFFF) + rows[2:], 1)
    flawed = (jpeg[:-2], dct), (overlong, dct), (packed[:-4], flate), (packed[:-4] + b"oops", flate)
    with open_source(book(grey, *flawed)) as source:
        for number in source.numbers():
            assert np.abs(source.scan(number).grey() - grey.astype(int)).mean() < 5


def test_a_broken_logo_does_not_cost_the_page(grey):
    data, entries = coded(grey, "jpeg")
    assert load_image(book(grey, (data[: len(data) // 2], entries), side=0.05)).size


def test_a_page_that_lost_its_picture_or_its_instructions_does_not_pass_for_blank(grey):
    content = book(grey, coded(grey, "raw"))
    with pytest.raises(InputError, match="picture is missing"):
        load_image(content.replace(b"/Scan Do", b"/Lost Do"))
    pdf = pikepdf.new()
    packed = zlib.compress(b"".join(b"%d 0 1 9 re f " % x for x in range(99)))
    pdf.add_blank_page().Contents = pdf.make_stream(packed[:99], Filter=Name.FlateDecode)
    pdf.save(cut := io.BytesIO(), stream_decode_level=pikepdf.StreamDecodeLevel.none)
    with pytest.raises(InputError, match="instructions break off"):
        load_image(cut.getvalue())
