"""A scan as a PDF image, without loss."""

import io
import struct
from typing import NamedTuple

from PIL import ExifTags, Image, ImageChops, TiffImagePlugin

from cursive.sources.source import Scan

PNG_SIGNATURE_BYTES = 8
DEFLATE_LEVEL = 3  # Level 6 takes far longer on a scan and saves a few per cent.


class Picture(NamedTuple):
    """An image stream: the entries of its dictionary, and its bytes."""

    entries: str
    data: bytes


def encode(scan: Scan) -> Picture:
    """A JPEG as it came, black and white in Group 4, and anything else as in PNG."""
    image = scan.image if scan.jpeg else _fewest_bits(scan.image)
    colours = 3 if image.mode == "RGB" else 1
    if scan.jpeg:
        coding, data = "/DCTDecode", scan.jpeg
    elif image.mode == "1":
        shape = f"/Columns {image.width}/Rows {image.height}"
        coding, data = f"/CCITTFaxDecode/DecodeParms<</K -1{shape}>>", _group4(image)
    else:
        shape = f"/Columns {image.width}/Colors {colours}"
        coding, data = f"/FlateDecode/DecodeParms<</Predictor 15{shape}>>", _png_rows(image)
    return Picture(
        f"/Type/XObject/Subtype/Image/Width {image.width}/Height {image.height}"
        f"/ColorSpace/Device{'RGB' if colours == 3 else 'Gray'}"
        f"/BitsPerComponent {1 if image.mode == '1' else 8}/Filter{coding}",
        data,
    )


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


def _png_rows(image: Image.Image) -> bytes:
    """The IDAT chunks of a PNG, which PDF's predictor 15 reads as they are."""
    png = io.BytesIO()
    image.save(png, "PNG", compress_level=DEFLATE_LEVEL, icc_profile=None)
    png.seek(PNG_SIGNATURE_BYTES)
    chunks = []
    while header := png.read(8):
        length, kind = struct.unpack(">I4s", header)
        content = png.read(length + 4)[:length]
        if kind == b"IDAT":
            chunks.append(content)
    return b"".join(chunks)
