"""One page of a TIFF as a file of its own: its tags and strips are copied, and never decoded."""

import struct
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import Any, BinaryIO

import tifffile

BYTES_OF_TYPE = {1: 1, 2: 1, 3: 2, 4: 4, 5: 8, 6: 1, 7: 1, 8: 2, 9: 4, 10: 8, 11: 4, 12: 8}
BYTES_OF_TYPE |= {16: 8, 17: 8}  # BigTIFF's. The two types that point to directories are left out.
LONG, LONG8 = 4, 16
STRIP_OFFSETS, TILE_OFFSETS = 273, 324
# Free space, and the directories of smaller copies, Exif, GPS and interoperability.
POINTERS = (288, 289, 330, 34665, 34853, 40965)


def excerpt(stream: BinaryIO, page: Any) -> bytes | None:
    """The file for tifffile's `page`, or None where a decoder would look outside its strips."""
    layout, size = page.parent.tiff, page.parent.filehandle.size
    if not _is_self_contained(page, size):
        return None
    word, order = layout.offsetsize, layout.byteorder
    number = "Q" if layout.is_bigtiff else "I"
    entry = struct.Struct(f"{order}HH{number}{word}s")
    stream.seek(0)
    signature = stream.read(word)
    stream.seek(page.offset)
    (count,) = struct.unpack(layout.tagnoformat, stream.read(layout.tagnosize))
    entries = list(entry.iter_unpack(stream.read(count * entry.size)))

    # The header, the strips, the values that are too long for their tags, and last the directory.
    parts = list(_strips(stream, page.dataoffsets, page.databytecounts))
    *offsets, end = accumulate(page.databytecounts, initial=2 * word)
    directory = []
    for tag, kind, items, value in entries:
        if tag in POINTERS or kind not in BYTES_OF_TYPE:
            continue
        if tag in (STRIP_OFFSETS, TILE_OFFSETS):
            kind, items = LONG8 if layout.is_bigtiff else LONG, len(offsets)
            value = struct.pack(f"{order}{items}{number}", *offsets)
        elif (length := items * BYTES_OF_TYPE[kind]) > word:
            (start,) = struct.unpack(order + number, value)
            if start < 2 * word or start + length > size or end + length > 2 * size:
                return None
            stream.seek(start)
            value = stream.read(length)
        if len(value) > word:
            parts += bytes(end % 2), value
            value, end = struct.pack(order + number, end + end % 2), end + end % 2 + len(value)
        directory.append(entry.pack(tag, kind, items, value))
    header = signature + struct.pack(order + number, end + end % 2)
    tags = struct.pack(layout.tagnoformat, len(directory))
    return b"".join([header, *parts, bytes(end % 2), tags, *directory, bytes(word)])


def _is_self_contained(page: Any, size: int) -> bool:
    """Decoders mend a length that is missing or too short, and old JPEG has pointers of its own."""
    offsets, lengths = page.dataoffsets, page.databytecounts
    if page.compression == tifffile.COMPRESSION.OJPEG or len(offsets) != len(lengths):
        return False
    if not (lengths and all(lengths) and all(offsets)) or sum(lengths) > size:
        return False
    bits = page.bitspersample
    if page.compression == tifffile.COMPRESSION.NONE:
        row = page.imagewidth * (
            sum(bits) if isinstance(bits, tuple) else bits * page.samplesperpixel
        )
        if sum(lengths) < page.imagelength * -(-row // 8):
            return False
    return bool(max(map(sum, zip(offsets, lengths, strict=True))) <= size)


def _strips(stream: BinaryIO, offsets: Sequence[int], lengths: Sequence[int]) -> Iterator[bytes]:
    if list(accumulate(lengths[:-1], initial=offsets[0])) == list(offsets):
        offsets, lengths = offsets[:1], [sum(lengths)]  # As a rule they lie end to end.
    for offset, length in zip(offsets, lengths, strict=True):
        stream.seek(offset)
        yield stream.read(length)
