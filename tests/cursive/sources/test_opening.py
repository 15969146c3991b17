import io
import os
import struct
import zlib

import numpy as np
import pytest
import tifffile
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from cursive.errors import InputError, UsageError
from cursive.limits import Limits
from cursive.sources import list_images, load_image, open_source
from cursive.sources.folders import list_documents, list_left_out
from cursive.sources.selection import Selection


def saved(image, format, **options):
    image.save(content := io.BytesIO(), format, **options)
    return content.getvalue()


def tiff(samples, **options):
    tifffile.imwrite(content := io.BytesIO(), samples, **options)
    return content.getvalue()


def deep(grey):
    return grey.astype(np.uint16) * 257


def ink_on_nothing(grey, shade=0):
    return Image.fromarray(np.dstack([np.full_like(grey, shade)] * 3 + [255 - grey]))


def turned(image, format, **options):
    exif = Image.Exif()
    exif[0x0112] = 6
    return saved(image.rotate(90, expand=True), format, exif=exif, **options)


def clear_palette(image):
    image = image.convert("P")
    image.putpalette([0 if shade == 255 else shade for shade in range(256) for _ in "rgb"])
    return saved(image, "PNG", transparency=255)


LOSSLESS = {
    "png": lambda i, g: saved(i, "PNG"),
    "png, 16 bits": lambda i, g: saved(Image.fromarray(deep(g)), "PNG"),
    "png, transparent": lambda i, g: saved(ink_on_nothing(g), "PNG"),
    "png, grey and alpha": lambda i, g: saved(ink_on_nothing(g).convert("LA"), "PNG"),
    "png, palette with a clear colour": lambda i, g: clear_palette(i),
    "png, exif": lambda i, g: turned(i, "PNG"),
    "bmp": lambda i, g: saved(i.convert("RGB"), "BMP"),
    "gif": lambda i, g: saved(i, "GIF"),
    "webp": lambda i, g: saved(i, "WEBP", lossless=True),
    "jpeg 2000": lambda i, g: saved(i, "JPEG2000"),
    "pgm": lambda i, g: saved(i, "PPM"),
    "pgm, 16 bits": lambda i, g: saved(Image.fromarray(deep(g)), "PPM"),
    "tiff, lzw": lambda i, g: saved(i, "TIFF", compression="tiff_lzw"),
    "tiff, cmyk": lambda i, g: saved(i.convert("CMYK"), "TIFF"),
    "tiff, palette": lambda i, g: saved(i.convert("P"), "TIFF"),
    "tiff, turned": lambda i, g: turned(i, "TIFF"),
    "tiff, turned, lzw": lambda i, g: turned(i, "TIFF", compression="tiff_lzw"),
    "tiff, turned, palette": lambda i, g: turned(i.convert("P"), "TIFF"),
    "tiff, transparent": lambda i, g: saved(ink_on_nothing(g), "TIFF"),
    "tiff, 16 bits, lzw": lambda i, g: saved(
        Image.fromarray(deep(g)), "TIFF", compression="tiff_lzw"
    ),
    "tiff, 12 bits in 16": lambda i, g: tiff((g * (4095 / 255)).round().astype(np.uint16)),
    "tiff, white is zero": lambda i, g: tiff(~deep(g), photometric="miniswhite", byteorder=">"),
    "tiff, floats": lambda i, g: tiff(g / 255),
    "tiff, big and tiled": lambda i, g: tiff(g, bigtiff=True, tile=(64, 64), compression="zlib"),
    "tiff, planes": lambda i, g: tiff(
        np.stack([deep(g)] * 3), photometric="rgb", planarconfig="separate"
    ),
    "tiff, empty fourth channel": lambda i, g: tiff(np.dstack([g, g, g, 0 * g]), photometric="rgb"),
    "tiff, five channels": lambda i, g: tiff(
        np.dstack([g, g, g, ~g, ~g]), photometric="rgb", extrasamples=[0, 0]
    ),
    "tiff, 16-bit grey and alpha": lambda i, g: tiff(
        np.dstack([0 * deep(g), ~deep(g)]), photometric="minisblack", extrasamples=[2]
    ),
    "array": lambda i, g: g,
    "array of floats": lambda i, g: g / 255,
    "array of colours": lambda i, g: np.dstack([g] * 3).astype(int),
    "pillow image": lambda i, g: i.convert("RGBA"),
    "stream": lambda i, g: io.BytesIO(saved(i, "PNG")),
}


@pytest.mark.parametrize("form", LOSSLESS)
def test_every_lossless_form_gives_the_same_pixels(form, picture, grey):
    assert np.array_equal(load_image(LOSSLESS[form](picture, grey)), grey)


@pytest.mark.parametrize("mode", ["L", "RGB", "CMYK"])
def test_a_jpeg_is_turned_as_its_exif_says(mode, picture, grey):
    found = load_image(turned(picture.convert(mode), "JPEG", quality=95))
    assert np.abs(found.astype(int) - grey).mean() < 2


def test_black_and_white_forms_agree_that_ink_is_black(grey):
    paper = grey > 128
    image = Image.fromarray(paper)
    for form in saved(image, "TIFF", compression="group4"), saved(image, "PPM"), ~paper:
        assert np.array_equal(load_image(form), paper * 255)


def test_white_ink_on_nothing_stays_visible(grey):
    sparse = np.where(grey == 0, 0, 255).astype(np.uint8)
    assert np.array_equal(load_image(ink_on_nothing(sparse, shade=255)), 255 - sparse)


@pytest.mark.parametrize("options", [{}, {"compression": "tiff_lzw"}])
def test_the_pages_of_a_tiff_keep_their_order_size_and_resolution(picture, options):
    pages = [picture, picture.rotate(90, expand=True).convert("RGB"), picture.crop((0, 0, 50, 40))]
    content = saved(
        pages[0], "TIFF", save_all=True, append_images=pages[1:], dpi=(150, 150), **options
    )
    with open_source(content) as source:
        assert source.numbers() == [1, 2, 3]
        for number in 3, 1, 2:
            assert np.array_equal(source.scan(number).grey(), pages[number - 1].convert("L"))
            assert source.scan(number).dpi == (150, 150)


def test_grey_with_extra_channels_is_read_though_only_opencv_has_its_codec(grey):
    content = saved(Image.fromarray(np.dstack([grey] * 3)), "TIFF", compression="tiff_lzw")
    rgb, black_is_zero = (struct.pack("<HHIH", 262, 3, 1, value) for value in (2, 1))
    assert rgb in content
    assert np.array_equal(load_image(content.replace(rgb, black_is_zero)), grey)


def test_a_bad_group_4_code_is_reported_and_not_read_as_text(grey):
    content = bytearray(saved(Image.fromarray(grey > 128), "TIFF", compression="group4"))
    content[60:90] = b"\x02" * 30
    with pytest.raises(InputError, match="Group 4"):
        load_image(bytes(content))


def test_a_thumbnail_is_not_a_page(grey):
    with tifffile.TiffWriter(content := io.BytesIO()) as writer:
        writer.write(grey)
        writer.write(grey[::4, ::4], subfiletype=1)
    with open_source(content.getvalue()) as source:
        assert source.numbers() == [1]


def test_a_tiff_cut_short_gives_its_whole_pages_and_names_the_next(picture, grey):
    content = saved(
        picture, "TIFF", save_all=True, append_images=[picture] * 3, compression="tiff_lzw"
    )
    with open_source(content[: len(content) * 5 // 8], name="book.tif") as source:
        assert source.numbers() == [1, 2, 3]
        assert np.array_equal(source.scan(2).grey(), grey)
        with pytest.raises(InputError, match=r"book\.tif, page 3: damaged"):
            source.scan(3)


@pytest.mark.parametrize(
    ("content", "cause"),
    [(None, "no such file"), (b"", "empty"), (b"words", "not an image"), (b"%PDF-1.4", "damaged")],
)
def test_a_bad_file_is_named_with_its_cause(tmp_path, content, cause):
    path = tmp_path / "صفحه.PNG"
    if content is not None:
        path.write_bytes(content)
    with pytest.raises(InputError, match=f"صفحه.PNG: .*{cause}"):
        load_image(path)


@pytest.mark.parametrize(
    "array", [np.zeros(5), np.zeros((0, 4)), np.zeros((3, 9, 9)), np.array([["a"]])]
)
def test_an_array_that_is_no_picture_is_refused(array):
    with pytest.raises(InputError, match="not a picture"):
        load_image(array)


def png_header(width, height):
    """A PNG that claims this size and holds no pixels, so decoding it could only fail."""
    chunks = b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 0, 0, 0, 0), b"IDAT"
    framed = (struct.pack(f">I{len(c)}sI", len(c) - 4, c, zlib.crc32(c)) for c in chunks)
    return b"\x89PNG\r\n\x1a\n" + b"".join(framed)


@pytest.mark.parametrize("side", [13_000, 100_000])
def test_too_many_pixels_are_refused_from_the_header_until_the_limit_is_raised(side):
    with pytest.raises(InputError, match="--max-megapixels"):
        open_source(png_header(side, side))
    with open_source(png_header(side, side), limits=Limits(megapixels=20_000)) as source:
        assert source.numbers() == [1]


def test_a3_at_600_dpi_is_within_the_limit():
    with open_source(png_header(7016, 9921)) as source:
        assert source.numbers() == [1]


@pytest.mark.parametrize("format", ["TIFF", "PDF"])
def test_limits_hold_for_files_of_many_pages(picture, format):
    content = saved(picture, format, save_all=True, append_images=[picture] * 3)
    with open_source(content, limits=Limits(megapixels=0.01, pages=3)) as source:
        with pytest.raises(InputError, match="--max-pages"):
            source.numbers()
        assert source.numbers(Selection.of("2-")) == [2, 3, 4]
        with pytest.raises(InputError, match="last page is 4"):
            source.numbers(Selection.of(9))
        with pytest.raises(InputError, match=r"page 2: .*--max-megapixels"):
            source.scan(2)


@pytest.mark.parametrize(
    ("pages", "numbers"),
    [
        ("1-3, 7", [1, 2, 3, 7]),
        ("-2,8-", [1, 2, 8, 9]),
        ("۲،۴", [2, 4]),
        (5, [5]),
        (range(1, 3), [1, 2]),
    ],
)
def test_page_ranges_read_as_people_write_them(pages, numbers):
    assert [number for number in range(1, 10) if number in Selection.of(pages)] == numbers


@pytest.mark.parametrize("pages", ["", "0", "3-1", "a", "1,,2", "1 2", "-"])
def test_a_meaningless_page_range_is_wrong_usage(pages):
    with pytest.raises(UsageError, match="--pages"):
        Selection.of(pages)


def test_a_folder_is_listed_in_natural_order(tmp_path):
    names = ["p1.png", "P2.JPG", "p10.Tif", "ص۹.png", "ص۱۰.png"]
    for name in [*names, "._p1.png", "p1.gt.txt"]:
        (tmp_path / name).touch()
    assert [path.name for path in list_images(tmp_path)] == names


def test_every_visible_file_of_a_folder_is_read_or_listed_as_left_out(tmp_path):
    for name in "a.png", "a.overlay.png", "b.PDF", "c.docx", "README", ".DS_Store":
        (tmp_path / name).touch()
    (tmp_path / "more").mkdir()
    assert [path.name for path in list_documents(tmp_path)] == ["a.png", "b.PDF"]
    assert [path.name for path in list_left_out(tmp_path)] == ["c.docx", "README"]


@pytest.mark.parametrize(
    ("format", "mode", "options"),
    [(format, "L", {}) for format in ("PNG", "JPEG", "GIF", "BMP", "WEBP", "PPM", "TIFF", "PDF")]
    + [("TIFF", "L", {"compression": "tiff_lzw"}), ("TIFF", "1", {"compression": "group4"})],
)
@given(data=st.data())
def test_a_damaged_file_gives_a_page_or_one_line(picture, capfd, format, mode, options, data):
    content = bytearray(saved(picture.convert(mode), format, **options))
    places = st.integers(-200, 200) | st.integers(0, len(content) - 1)
    for place, value in data.draw(st.lists(st.tuples(places, st.integers(0, 255)), max_size=4)):
        content[place] = value
    length = data.draw(st.none() | st.integers(0, len(content)))
    try:
        with open_source(bytes(content[:length]), limits=Limits(megapixels=1)) as source:
            assert all(source.scan(number).grey().ndim == 2 for number in source.numbers())
    except InputError as error:
        assert str(error).startswith("input") and os.linesep not in str(error)
    assert capfd.readouterr().err == ""
