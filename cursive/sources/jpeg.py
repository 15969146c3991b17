"""What Pillow does not tell of a JPEG: whether it is whole, and where its first picture ends."""

import re

START, END = b"\xff\xd8", b"\xff\xd9"
MARKER = re.compile(rb"\xff[\xc0-\xcf\xd9-\xfe]")  # Restart markers lie within the coded data.
INDEX_OF_PICTURES = re.compile(rb"\xff\xe2..MPF\0", re.DOTALL)
# libjpeg's warnings that mean lost pixels. Others, such as for spare bytes, come from sound files.
LOSSES = re.compile(r"premature end|bad \w+ code|instead of RST", re.IGNORECASE)


def check_jpeg(content: bytes) -> None:
    """Raise a ValueError if libjpeg would fill part of the picture with grey, or with nonsense."""
    import simplejpeg

    try:
        # At the smallest scale every code is still read, but little else is done.
        simplejpeg.decode_jpeg(content + END, "GRAY", min_height=1, min_width=1, strict=True)
    except ValueError as error:
        if LOSSES.search(str(error)):
            raise


def first_picture(content: bytes) -> bytes:
    """A JPEG without what a phone puts after it: a second view, a gain map or a film."""
    kept: list[bytes] = []
    start, at = 0, len(START)
    while marker := MARKER.search(content, at):
        at = marker.end()
        if marker[0] == END:
            return b"".join([*kept, content[start:at]])
        at += int.from_bytes(content[at : at + 2])
        if INDEX_OF_PICTURES.match(content, marker.start()):
            kept.append(content[start : marker.start()])
            start = at
    return content
