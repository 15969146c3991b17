"""A scan as a PDF image that takes about as many bytes as it did in its own file."""

import io
import math
import struct
import zlib
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from PIL import ExifTags, Image, ImageChops, ImageStat, TiffImagePlugin

from cursive.errors import InputError
from cursive.limits import Limits
from cursive.sources.jpeg import first_picture
from cursive.sources.raster import orientation_of, pillow
from cursive.sources.source import Scan

GROWTH = 1.15  # Of the picture's bytes in its own file; the text has yet to be added.
JPEG_QUALITIES = (90, 75, 60, 45)  # Below these JPEG 2000 does far better, though it opens slowly.
LEAST_DECIBELS = 27  # Of peak signal to noise; under this the dots of small print suffer.
DEFLATE_LEVELS = (3, 9)  # The second takes far longer, and is tried only if the first is too large.
PNG_SIGNATURE_BYTES = 8
PNG_RGB, PNG_PALETTE = 2, 3
UNLIMITED_MEGAPIXELS = 1e6  # The picture has passed the user's limit already.
COLOUR_SPACES = {"1": "/DeviceGray", "L": "/DeviceGray", "RGB": "/DeviceRGB", "CMYK": "/DeviceCMYK"}
UPRIGHT = "1 0 0 1 0 0"
EXIF_MATRICES = {
    2: "-1 0 0 1 1 0",
    3: "-1 0 0 -1 1 1",
    4: "1 0 0 -1 0 1",
    5: "0 -1 -1 0 1 1",
    6: "0 -1 1 0 0 1",
    7: "0 1 1 0 0 0",
    8: "0 1 -1 0 1 0",
}


class Picture(NamedTuple):
    """An image stream's entries and bytes, and the matrix that turns it within its unit square."""

    entries: str
    data: bytes
    matrix: str = UPRIGHT


def encode(scan: Scan) -> Picture:
    """The first coding that is small enough, or else the smallest."""
    enough = GROWTH * scan.stored_bytes if scan.stored_bytes else math.inf
    best = None
    for picture in _codings(scan, enough):
        if best is None or len(picture.data) < len(best.data):
            best = picture
        if len(best.data) <= enough:
            break
    assert best is not None
    return best


def is_photograph(scan: Scan) -> bool:
    """Whether a camera took it, by its EXIF tags."""
    with suppress(InputError), pillow("the picture", Limits()):  # Broken tags spoil no pixel.
        return ExifTags.Base.FocalLength in scan.image.getexif().get_ifd(ExifTags.IFD.Exif)
    return False


def _codings(scan: Scan, enough: float) -> Iterator[Picture]:
    """From the most faithful down. Only a picture that has lost detail already may lose more."""
    if scan.file and scan.lossy and (kept := _as_it_came(scan.file)):
        yield kept
    image = _fewest_bits(scan.image)
    kept = _as_it_came(scan.file) if scan.file and not scan.lossy else None
    if image.mode == "1":
        shape = f"/K -1/Columns {image.width}/Rows {image.height}"
        yield _picture(image, f"/CCITTFaxDecode/DecodeParms<<{shape}>>", _group4(image))
    if kept:
        yield kept
    if scan.lossy and image.mode != "1":
        for quality in JPEG_QUALITIES:
            image.save(jpeg := io.BytesIO(), "JPEG", quality=quality, optimize=True)
            yield _picture(image, "/DCTDecode", jpeg.getvalue())
        yield _picture(image, "/JPXDecode", _jpeg2000(image, enough))
        return
    for level in DEFLATE_LEVELS:
        image.save(png := io.BytesIO(), "PNG", compress_level=level, icc_profile=None)
        yield _from_png(png.getvalue())
        # Print on clean paper often does better without PNG's prediction.
        yield _picture(image, "/FlateDecode", zlib.compress(image.tobytes(), level))
        if indexed := _indexed(image):
            indexed.save(png := io.BytesIO(), "PNG", compress_level=level)
            yield _from_png(png.getvalue())


def _picture(image: Image.Image, coding: str, data: bytes) -> Picture:
    bits = 1 if image.mode == "1" else 8
    return Picture(_entries(image.size, COLOUR_SPACES[image.mode], bits, coding), data)


def _entries(size: tuple[int, int], colours: str, bits: int, coding: str) -> str:
    return (
        f"/Type/XObject/Subtype/Image/Width {size[0]}/Height {size[1]}"
        f"/ColorSpace{colours}/BitsPerComponent {bits}/Filter{coding}"
    )


def _as_it_came(file: bytes) -> Picture | None:
    """The file's own coded pixels, if a PDF can hold them."""
    with pillow("the picture", Limits(UNLIMITED_MEGAPIXELS)):
        image = Image.open(io.BytesIO(file))
        picture = None
        if image.format in ("JPEG", "MPO"):
            inverted = "/Decode[1 0 1 0 1 0 1 0]" if image.mode == "CMYK" else ""
            picture = _picture(image, "/DCTDecode" + inverted, first_picture(file))
        elif image.format == "JPEG2000" and image.mode in ("L", "RGB") and file[4:6] == b"jP":
            picture = _picture(image, "/JPXDecode", file)
        elif image.format == "PNG" and not image.has_transparency_data:
            depth, interlaced = file[24], file[28]
            picture = _from_png(file) if depth <= 8 and not interlaced else None
        matrix = EXIF_MATRICES.get(orientation_of(image), UPRIGHT)
    return picture and picture._replace(matrix=matrix)


def _jpeg2000(image: Image.Image, size: float) -> bytes:
    """A little under `size` bytes, or as many more as it takes to stay legible."""

    def coded(mode: str, quality: float) -> bytes:
        options = {"quality_mode": mode, "quality_layers": [quality], "mct": image.mode == "RGB"}
        image.save(file := io.BytesIO(), "JPEG2000", irreversible=True, **options)
        return file.getvalue()

    fitted = coded("rates", image.width * image.height * len(image.mode) / (0.99 * size))
    with pillow("the picture", Limits(UNLIMITED_MEGAPIXELS)):
        errors = ImageStat.Stat(ImageChops.difference(image, Image.open(io.BytesIO(fitted)))).rms
    if max(errors) <= 255 / 10 ** (LEAST_DECIBELS / 20):
        return fitted
    return max(fitted, coded("dB", LEAST_DECIBELS), key=len)


def _from_png(png: bytes) -> Picture:
    """The IDAT chunks of a PNG, which PDF's predictor 15 reads as they are."""
    chunks: dict[bytes, list[bytes]] = {}
    position = PNG_SIGNATURE_BYTES
    while b"IEND" not in chunks and position + 8 <= len(png):
        length, kind = struct.unpack_from(">I4s", png, position)
        chunks.setdefault(kind, []).append(png[position + 8 : position + 8 + length])
        position += length + 12
    width, height, bits, colour_type = struct.unpack_from(">IIBB", chunks[b"IHDR"][0])
    colours, samples = ("/DeviceRGB", 3) if colour_type == PNG_RGB else ("/DeviceGray", 1)
    if colour_type == PNG_PALETTE:
        palette = chunks[b"PLTE"][0]
        colours = f"[/Indexed/DeviceRGB {len(palette) // 3 - 1}<{palette.hex()}>]"
    rows = f"/Predictor 15/Columns {width}/Colors {samples}/BitsPerComponent {bits}"
    entries = _entries((width, height), colours, bits, f"/FlateDecode/DecodeParms<<{rows}>>")
    return Picture(entries, b"".join(chunks[b"IDAT"]))


def _indexed(image: Image.Image) -> Image.Image | None:
    """The same pixels with a palette, if there are few enough colours for that to help."""
    if image.mode == "1" or not (found := image.getcolors(256 if image.mode == "RGB" else 16)):
        return None
    pixels = np.asarray(image.convert("RGBX")).view("<u4")[..., 0]
    colours = np.unique(pixels)
    indexed = Image.fromarray(np.searchsorted(colours, pixels).astype(np.uint8))
    indexed.putpalette(colours.view(np.uint8).reshape(len(found), 4)[:, :3].tobytes())
    return indexed


def _fewest_bits(image: Image.Image) -> Image.Image:
    if image.mode == "RGB":
        red, *others = image.split()
        if any(ImageChops.difference(red, other).getbbox() for other in others):
            return image
        image = red
    if image.mode == "L" and not any(image.histogram()[1:255]):
        return image.convert("1", dither=Image.Dither.NONE)
    return image


def _group4(image: Image.Image) -> bytes:
    """The one strip of a TIFF. Pillow codes set bits as black runs, hence the inversion."""
    tiff = io.BytesIO()
    ImageChops.invert(image).save(tiff, "TIFF", compression="group4", strip_size=2**31 - 1)
    tags = TiffImagePlugin.ImageFileDirectory_v2(tiff.getvalue()[:8])
    tiff.seek(tags.next)
    tags.load(tiff)
    tiff.seek(tags[ExifTags.Base.StripOffsets][0])
    return tiff.read(tags[ExifTags.Base.StripByteCounts][0])
