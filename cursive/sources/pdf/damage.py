"""Find the damage that PDFium passes over: it draws what it can of a stream, and says nothing."""

import struct
import zlib
from contextlib import suppress
from typing import Any

import pikepdf
from pikepdf import Dictionary, Matrix, Name, Stream

from cursive.sources.jpeg import START, check_jpeg
from cursive.sources.pdf.contents import MALFORMED, Contents, Picture, listed

CHECKED_SHARE = 0.01  # Of the page's area: a broken logo is no reason to give up a page.
INFLATED_AT_ONCE = 1 << 16
CODECS = ("/DCTDecode", "/CCITTFaxDecode", "/JPXDecode", "/JBIG2Decode")
SAMPLES = {"/DeviceRGB": 3, "/CalRGB": 3, "/Lab": 3, "/DeviceCMYK": 4}
UNKNOWN_LENGTH = 0xFFFFFFFF


def check_contents(contents: Contents, area: float) -> None:
    """Raise a ValueError if part of what a page of this `area` shows is lost."""

    def matters(matrix: Matrix) -> bool:
        return abs(matrix.a * matrix.d - matrix.b * matrix.c) >= CHECKED_SHARE * area

    if any(map(matters, contents.missing)):
        raise ValueError("its picture is missing")
    for stream in contents.streams:
        if _filters(stream) == ["/FlateDecode"]:
            packed = stream.read_raw_bytes()
            if packed.strip() and not _inflate(packed)[1]:
                raise ValueError("its drawing instructions break off")
    for picture in contents.pictures:
        if matters(picture.matrix):
            try:
                _check_picture(picture)
            except (pikepdf.PdfError, RuntimeError, ValueError) as error:
                cause = f": {error}" if isinstance(error, ValueError) else ""
                raise ValueError(f"its picture cannot be decoded{cause}") from error


def _check_picture(picture: Picture) -> None:
    filters = _filters(picture.entries)
    settings = listed(picture.entries.get("/DecodeParms"))
    settings = [each if isinstance(each, Dictionary) else Dictionary() for each in settings]
    settings += [Dictionary()] * (len(filters) - len(settings))
    columns, rows = picture.size
    last = filters[-1] if filters else None
    wrappers = len(filters) - (last in (*CODECS, "/FlateDecode"))
    content = _unwrap(picture.stream.read_raw_bytes(), filters[:wrappers], settings[:wrappers])
    if last == "/DCTDecode":
        if START not in content:
            raise ValueError("it is no JPEG")
        check_jpeg(content[content.index(START) :])
    elif last == "/CCITTFaxDecode":
        from cursive.sources.fax import check_fax

        fax: Any = settings[wrappers]
        width, k = int(fax.get("/Columns", 1728)), int(fax.get("/K", 0))
        if not 0 < width <= 0xFFFF:  # As many as PDFium takes.
            raise ValueError(f"it is {width} pixels wide")
        check_fax([(content, rows)], width, k, bool(fax.get("/EncodedByteAlign", False)))
    elif last == "/JPXDecode":
        if content.rfind(b"\xff\xd9") <= content.rfind(b"\xff\x90\x00\x0a"):
            raise ValueError("its last tile has no end")
    elif last == "/JBIG2Decode":
        _check_jbig2(content)
    else:
        length = _inflate(content)[0] if last == "/FlateDecode" else len(content)
        row = (columns * _bits_a_pixel(picture.entries) + 7) // 8
        if last == "/FlateDecode" and int(settings[wrappers].get("/Predictor", 1)) >= 10:
            row += 1
        if length < row * (rows - 1):
            raise ValueError(f"it ends after {length // row} of {rows} rows")


def _filters(entries: Any) -> list[str]:
    names = {"/Fl": "/FlateDecode", "/DCT": "/DCTDecode", "/CCF": "/CCITTFaxDecode"}
    found = (str(name) for name in listed(entries.get("/Filter")))
    return [names.get(name, name) for name in found]


def _unwrap(content: bytes, filters: list[str], settings: list[Any]) -> bytes:
    """Undo general filters, such as ASCII85 around a JPEG."""
    if not filters:
        return content
    with pikepdf.new() as scratch:
        stream = Stream(scratch, content)
        stream.Filter = [Name(name) for name in filters]
        stream.DecodeParms = [
            pikepdf.Object.parse(each.unparse(resolved=True)) if len(each) else None
            for each in settings
        ]
        return stream.read_bytes(pikepdf.StreamDecodeLevel.specialized)


def _inflate(packed: bytes) -> tuple[int, bool]:
    """How many bytes come out, and whether they end as they should. Many checksums are wrong."""
    inflater, length = zlib.decompressobj(-zlib.MAX_WBITS), 0
    with suppress(zlib.error):
        for start in range(2, len(packed), INFLATED_AT_ONCE):
            length += len(inflater.decompress(packed[start : start + INFLATED_AT_ONCE]))
    # A writer that flushes and never finishes leaves an empty block last.
    return length, inflater.eof or packed.rstrip(b"\r\n").endswith(b"\0\0\xff\xff")


def _bits_a_pixel(entries: Any) -> int:
    """At least: a colour space that is not known here counts as one sample."""
    with suppress(*MALFORMED):
        kind, *rest = listed(entries.ColorSpace)
        samples = int(rest[0].N) if kind == Name.ICCBased else SAMPLES.get(str(kind), 1)
        return max(samples * int(entries.BitsPerComponent), 1)
    return 1


def _check_jbig2(content: bytes) -> None:
    """Each segment's header gives its length (ITU-T T.88, 7.2)."""
    at = 0
    with suppress(struct.error):
        while content[at : at + 11].strip():
            number, flags, referred = struct.unpack_from(">IBI", content, at)
            count, at = referred >> 29, at + 6
            if count == 7:
                count = referred & 0x1FFFFFFF
                at += 3 + (count + 8) // 8
            at += count * (1 if number <= 256 else 2 if number <= 65536 else 4)
            at += 4 if flags & 0x40 else 1
            (length,) = struct.unpack_from(">I", content, at)
            if length == UNKNOWN_LENGTH:
                return
            at += 4 + length
    if at > len(content):
        raise ValueError("its last segment is cut short")
