import io
import shutil
import struct
import subprocess
import sys

import numpy as np
import pillow_heif
import pytest
import tifffile
from PIL import ExifTags, Image
from PIL.PngImagePlugin import putchunk

from cursive.errors import InputError
from cursive.limits import Limits
from cursive.sources import load_image, open_source
from cursive.sources.folders import list_documents
from cursive.sources.jpeg import first_picture
from cursive.sources.selection import Selection


def saved(image, format, **options):
    if format == "HEIF":
        pillow_heif.from_pillow(image).save(content := io.BytesIO(), **options)
    else:
        image.save(content := io.BytesIO(), format, **options)
    return content.getvalue()


def scan(content):
    with open_source(content) as source:
        return source.scan(1)


def exif(**tags):
    found = Image.Exif()
    found.update({ExifTags.Base[name]: value for name, value in tags.items()})
    return found.tobytes()


def near(found, expected):
    return np.abs(np.asarray(found, int) - np.asarray(expected)).mean() < 3


@pytest.mark.parametrize("format", ["HEIF", "AVIF"])
@pytest.mark.parametrize(("orientation", "turn"), [(1, 0), (3, 180), (6, 90), (8, 270)])
def test_a_phone_s_photograph_comes_upright_and_in_colour(format, orientation, turn, picture):
    colour = Image.merge("RGB", [picture.point(lambda shade: 40 + shade * 0.8), picture, picture])
    stored = colour.rotate(turn, expand=True)
    found = scan(saved(stored, format, quality=95, exif=exif(Orientation=orientation)))
    assert near(found.image, colour) and found.lossy


@pytest.mark.parametrize("format", ["HEIF", "AVIF"])
def test_a_photograph_cut_short_is_named(format, picture, capfd):
    content = saved(picture, format)
    for length in 40, len(content) * 3 // 4:
        with pytest.raises(InputError, match=r"^input: .*damaged"):
            scan(content[:length])
    assert capfd.readouterr().err == ""


@pytest.mark.parametrize(
    ("module", "head", "extra"),
    [("pi_heif", b"\0\0\0\x14ftypmif1\0\0\0\0heic", "heic"), ("djvu_rs", b"AT&TFORM", "djvu")],
)
def test_a_missing_decoder_is_named_with_its_install_command(monkeypatch, module, head, extra):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(InputError, match=rf'^input: .*pip install "\.\[{extra}\]"'):
        open_source(head)


def test_a_folder_offers_photographs_and_djvu_books(tmp_path):
    names = ["a.HEIC", "b.avif", "c.djvu", "d.djv", "e.jfif"]
    for name in names:
        (tmp_path / name).touch()
    assert [path.name for path in list_documents(tmp_path)] == names


@pytest.fixture
def djvu_book(tmp_path, grey, picture):
    """Black and white, then the same turned by the page's flag, then colour."""
    if not shutil.which("cjb2"):
        pytest.skip("DjVuLibre makes the test's book")
    Image.fromarray(grey > 128).save(tmp_path / "ink.pbm")
    Image.merge("RGB", [picture, picture, picture.point(lambda _: 90)]).save(tmp_path / "rgb.ppm")
    for command in (
        ["cjb2", "-dpi", "400", "ink.pbm", "1.djvu"],
        ["cjb2", "ink.pbm", "2.djvu"],
        ["djvused", "2.djvu", "-s", "-e", "select 1; set-rotation 1"],
        ["c44", "-crcbfull", "-slice", "140", "rgb.ppm", "3.djvu"],
        ["djvm", "-c", "book.djvu", "1.djvu", "2.djvu", "3.djvu"],
        ["djvmcvt", "-i", "book.djvu", ".", "index.djvu"],
    ):
        subprocess.run(command, cwd=tmp_path, check=True)
    return tmp_path / "book.djvu"


def test_the_pages_of_a_djvu_book_come_in_their_own_pixels(djvu_book, grey):
    with open_source(djvu_book) as book:
        assert book.numbers(Selection.of("2-")) == [2, 3]
        plain, turned, colour = map(book.scan, book.numbers())
        assert np.array_equal(load_image(book.extract(2)), turned.grey())
    assert np.array_equal(plain.image, grey > 128) and plain.dpi == (400, 400) and not plain.lossy
    assert np.array_equal(turned.image, np.rot90(grey > 128))
    assert near(colour.image, Image.open(djvu_book.with_name("rgb.ppm"))) and colour.lossy


def test_a_djvu_book_that_cannot_be_read_says_why(djvu_book):
    with pytest.raises(InputError, match="djvmcvt"):
        open_source(djvu_book.with_name("index.djvu"))
    with pytest.raises(InputError, match="damaged"):
        open_source(djvu_book.read_bytes()[:-500])
    small = Limits(megapixels=0.01)
    with open_source(djvu_book, limits=small) as book, pytest.raises(InputError, match="page 2: "):
        book.scan(2)


@pytest.mark.skipif(sys.platform == "win32", reason="Pillow's wheel may lack ZSTD")
@pytest.mark.parametrize("mode", ["1", "L", "RGB"])
def test_a_zstd_tiff_is_read(picture, mode):
    image = picture.convert(mode)
    assert np.array_equal(load_image(saved(image, "TIFF", compression="zstd")), image.convert("L"))


def test_a_tiff_in_a_rare_compression_names_the_decoder_to_install(picture):
    none, jpeg_xl = (struct.pack("<HHIH", 259, 3, 1, value) for value in (1, 50002))
    with pytest.raises(InputError, match=r"JPEGXL.*pip install imagecodecs"):
        load_image(saved(picture, "TIFF").replace(none, jpeg_xl))


def test_a_transparency_mask_is_not_a_page(grey):
    with tifffile.TiffWriter(content := io.BytesIO()) as writer:
        for page in grey, grey[::-1]:
            writer.write(page)
            writer.write(np.ones_like(grey, bool), photometric="mask", subfiletype=4)
    with open_source(content.getvalue()) as source:
        assert source.numbers() == [1, 2]
        assert np.array_equal(source.scan(2).grey(), grey[::-1])


def png_with_ratio(image):
    putchunk(chunk := io.BytesIO(), b"pHYs", struct.pack(">IIB", 2, 1, 0))
    content = saved(image, "PNG")
    return content[:33] + chunk.getvalue() + content[33:]


def jpeg_with_ratio(image):
    return saved(image, "JPEG").replace(b"\0\0\1\0\1", b"\0\0\2\0\1", 1)


def gif_with_ratio(image):
    content = saved(image, "GIF")
    return content[:12] + bytes([64 // 2 - 15]) + content[13:]


def jp2_for_display(image):
    content = saved(image, "JPEG2000")
    box = struct.pack(">I4sI4s4H2b", 26, b"res ", 18, b"resd", 150, 254, 300, 254, 4, 4)
    start = content.index(b"jp2h") - 4
    end = start + int.from_bytes(content[start : start + 4])
    return (
        content[:start]
        + (end - start + 26).to_bytes(4)
        + content[start + 4 : end]
        + box
        + content[end:]
    )


OBLONG = {"XResolution": 300, "YResolution": 150, "ResolutionUnit": 2}
TIFFS = {"plain": ("L", "raw"), "lzw": ("L", "tiff_lzw"), "fax": ("1", "group4")}


@pytest.mark.parametrize(
    "make",
    [lambda i, f=f: saved(i, f, dpi=(300, 150)) for f in ("PNG", "JPEG", "BMP", "TIFF")]
    + [lambda i, f=f: saved(i, f, exif=exif(**OBLONG)) for f in ("JPEG", "WEBP", "AVIF", "HEIF")]
    + [jp2_for_display, lambda i: Image.open(io.BytesIO(saved(i, "PNG", dpi=(300, 150))))],
)
def test_both_resolutions_are_found_in_every_format(make, picture):
    found = scan(make(picture))
    assert found.dpi == (300, 150) and found.aspect == 2


@pytest.mark.parametrize(
    "make",
    [
        png_with_ratio,
        jpeg_with_ratio,
        gif_with_ratio,
        lambda i: saved(i, "TIFF", resolution_unit=1, x_resolution=300, y_resolution=150),
        lambda i: saved(i, "PNG", dpi=(20_000, 10_000)),
        lambda i: saved(i, "HEIF", pixel_aspect_ratio=(1, 2)),
    ],
)
def test_a_pixel_s_shape_is_known_without_its_size(make, picture):
    found = scan(make(picture))
    assert found.dpi is None and found.aspect == pytest.approx(2, rel=1e-3)


@pytest.mark.parametrize("format", ["JPEG", "PNG", "WEBP", "AVIF", "HEIF", *TIFFS])
@pytest.mark.parametrize("orientation", range(1, 9))
def test_a_quarter_turn_swaps_the_resolutions(format, orientation, picture):
    tags = exif(Orientation=orientation, **OBLONG)
    if format in TIFFS:
        mode, compression = TIFFS[format]
        content = saved(picture.convert(mode), "TIFF", compression=compression, exif=tags)
    else:
        content = saved(picture, format, exif=tags)
    found, step = scan(content), -1 if orientation > 4 else 1
    assert found.image.size == picture.size[::step] and found.dpi == (300, 150)[::step]


@pytest.mark.parametrize(
    ("format", "options", "dpi"),
    [
        ("JPEG", {"exif": exif(Make="camera")}, None),
        ("PNG", {"dpi": (300, 1)}, None),
        ("PNG", {"dpi": (300, 0)}, None),
        ("PNG", {"dpi": (300, 299)}, (300, 299)),
        ("TIFF", {"x_resolution": 200}, (200, 200)),
    ],
)
def test_a_careless_resolution_leaves_pixels_square(format, options, dpi, picture):
    found = scan(saved(picture, format, **options))
    assert found.dpi == dpi and found.aspect == 1


@pytest.mark.parametrize("progressive", [False, True])
def test_of_a_phone_s_jpeg_only_the_first_picture_is_offered_to_a_pdf(picture, progressive):
    alone = saved(picture, "JPEG", progressive=progressive)
    more = {"save_all": True, "append_images": [picture.rotate(180)], "progressive": progressive}
    for content in alone, alone + b"a film" + alone, saved(picture, "MPO", **more):
        found = scan(content)
        assert (found.file, found.stored_bytes) == (content, len(content))
        assert first_picture(found.file) == alone


@pytest.mark.parametrize("lossless", [False, True])
def test_a_webp_tells_whether_it_is_lossy(picture, lossless):
    assert scan(saved(picture, "WEBP", lossless=lossless, exif=exif(Make="x"))).lossy != lossless
