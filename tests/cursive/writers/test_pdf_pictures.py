import io
from dataclasses import replace

import numpy as np
import pikepdf
import pypdfium2 as pdfium
import pytest
from PIL import ExifTags, Image, ImageDraw, ImageFilter

import cursive
from cursive.document import Page
from cursive.sources import load_image
from cursive.sources.opening import open_source

Tag = ExifTags.Base


@pytest.fixture(scope="module")
def print_():
    image = Image.new("L", (900, 1200), 255)
    letters = np.random.default_rng(0).choice(list("abcdefghijklmnop    "), (40, 70))
    ImageDraw.Draw(image).text((30, 20), "\n".join(map("".join, letters)), font_size=24)
    return image


@pytest.fixture(scope="module")
def photo(print_):
    grain = np.random.default_rng(0).normal(0, 6, (1200, 900, 3))
    soft = np.asarray(print_.filter(ImageFilter.GaussianBlur(0.8)))[..., None]
    return Image.fromarray((soft * [0.8, 0.75, 0.6] + 30 + grain).clip(0, 255).astype(np.uint8))


def saved(image, format, **options):
    image.save(file := io.BytesIO(), format, **options)
    return file.getvalue()


def exported(source):
    with open_source(source) as opened:
        size = opened.scan(1).image.size
    content = cursive.export([Page(*size, (), "fa")], "pdf", source)
    with pikepdf.open(io.BytesIO(content), attempt_recovery=False) as pdf:
        assert pdf.get_warnings() == []
    return content


def difference(content, source):
    return np.abs(load_image(content).astype(int) - load_image(source)).mean()


def size_of(content):
    return pdfium.PdfDocument(content)[0].get_size()


@pytest.mark.parametrize("mode", ["1", "L", "RGB"])
def test_the_page_keeps_every_pixel_and_its_size(mode):
    noise = np.random.default_rng(0).integers(0, 256, (203, 301, 3), np.uint8)
    image = Image.fromarray(noise).convert(mode)
    image.info["dpi"] = (150, 150)
    content = exported(image)
    assert size_of(content) == pytest.approx((144.48, 97.44))
    assert np.array_equal(load_image(content), image.convert("L"))


LOSSLESS = {
    "grey PNG": lambda grey, _: saved(grey, "PNG", optimize=True),
    "PNG of four greys": lambda grey, _: saved(grey.quantize(4), "PNG"),
    "PNG with a palette": lambda _, photo: saved(photo.quantize(64), "PNG"),
    "PNG with alpha": lambda _, photo: saved(photo.convert("RGBA"), "PNG"),
    "dithered PNG": lambda _, photo: saved(photo.convert("1"), "PNG"),
    "GIF": lambda _, photo: saved(photo.quantize(16), "GIF"),
    "Group 4": lambda grey, _: saved(grey.convert("1", dither=0), "TIFF", compression="group4"),
    "Deflate TIFF": lambda grey, _: saved(grey, "TIFF", compression="tiff_adobe_deflate"),
}


@pytest.mark.parametrize("kind", LOSSLESS)
def test_a_lossless_file_loses_nothing_and_hardly_grows(print_, photo, kind):
    source = LOSSLESS[kind](print_, photo)
    content = exported(source)
    assert difference(content, source) == 0
    assert len(content) < 1.2 * len(source)


LOSSY = {
    "MPO": lambda photo: saved(photo, "MPO", save_all=True, append_images=[photo.reduce(4)]),
    "CMYK JPEG": lambda photo: saved(photo.convert("CMYK"), "JPEG"),
    "JPEG 2000": lambda photo: saved(photo, "JPEG2000", quality_layers=[40]),
    "JPEG in TIFF": lambda photo: saved(photo, "TIFF", compression="jpeg"),
    "WebP": lambda photo: saved(photo, "WEBP", quality=85),
    "AVIF": lambda photo: saved(photo, "AVIF", quality=85, speed=10),
}


@pytest.mark.parametrize("kind", LOSSY)
def test_a_lossy_file_looks_the_same_and_hardly_grows(photo, kind):
    source = LOSSY[kind](photo)
    content = exported(source)
    # A viewer has its own idea of what inks look like.
    assert difference(content, source) < (16 if kind == "CMYK JPEG" else 5)
    assert len(content) < 1.2 * len(source)


@pytest.mark.parametrize(("quality", "fits"), [(50, True), (1, False)])
def test_a_file_too_small_for_jpeg_stays_small_only_while_legible(print_, quality, fits):
    source = saved(print_.filter(ImageFilter.GaussianBlur(0.5)), "AVIF", quality=quality, speed=8)
    content = exported(source)
    assert b"/JPXDecode" in content
    assert difference(content, source) < 7
    assert (len(content) < 1.3 * len(source)) == fits


@pytest.mark.parametrize("orientation", range(1, 9))
def test_a_jpeg_is_turned_by_its_tag_and_not_compressed_again(photo, orientation):
    (exif := Image.Exif())[Tag.Orientation] = orientation
    source = saved(photo.crop((0, 0, 300, 200)), "JPEG", exif=exif)
    content = exported(source)
    assert source in content
    assert difference(content, source) < 1


@pytest.mark.parametrize(
    ("pixels", "dpi", "camera", "points"),
    [
        ((3000, 4000), 72, False, (631.5, 842)),
        ((4000, 3000), 96, False, (842, 631.5)),
        ((3000, 4000), 180, True, (631.5, 842)),
        ((3000, 4000), 150, False, (1440, 1920)),
        ((600, 800), 72, False, (600, 800)),
    ],
)
def test_a_resolution_that_nobody_measured_gives_no_giant_page(pixels, dpi, camera, points):
    exif = Image.Exif()
    if camera:
        exif[ExifTags.IFD.Exif] = {Tag.FocalLength: 4.2}
    source = saved(Image.new("L", pixels, 200), "JPEG", dpi=(dpi, dpi), exif=exif)
    assert size_of(exported(source)) == pytest.approx(points)


@pytest.mark.parametrize("angle", [0, 90])
def test_oblong_pixels_give_a_page_of_the_true_shape(laid_out, extract, angle):
    lines = ["سطر نخست این دورنگار است", "و سطر دوم در زیر آن"]
    page = laid_out([lines], angle=angle)
    box = page.lines[0].words[0].box

    def halved(word):
        return replace(
            word, box=word.box._replace(top=word.box.top // 2, bottom=word.box.bottom // 2)
        )

    halves = [replace(line, words=tuple(map(halved, line.words))) for line in page.lines]
    fax = saved(Image.new("1", (2000, 1000), 1), "TIFF", dpi=(200, 100))
    content = cursive.export([replace(page, height=1000, lines=tuple(halves))], "pdf", fax)
    assert size_of(content) == pytest.approx((720, 720))
    assert extract(content) == lines
    text = pdfium.PdfDocument(content)[0].get_textpage()
    text.count_rects(*text.search("سطر").get_next())
    left, bottom, right, top = np.array(text.get_rect(0)) * 200 / 72
    assert (left, 2000 - top, right, 2000 - bottom) == pytest.approx(tuple(box), abs=20)
