"""Cut a picture out of its page, for the formats that can hold one."""

from __future__ import annotations

import hashlib
import io
from typing import TYPE_CHECKING, NamedTuple

from cursive.document import Box, Page

if TYPE_CHECKING:
    from cursive.sources.source import Scan

LONGEST_SIDE = 2000  # pixels
JPEG_QUALITY = 85


class Picture(NamedTuple):
    """A file of `length` bytes. `share` is of its page's width, and `shape` height over width."""

    name: str
    length: int
    share: float
    shape: float

    @property
    def media_type(self) -> str:
        return f"image/{self.name.rpartition('.')[2]}"


def is_sideways(page: Page) -> bool:
    return round(page.angle / 90) % 2 == 1


def cut_picture(box: Box, page: Page, scan: Scan) -> tuple[Picture, bytes] | None:
    """What lies in `box`, with square pixels, and turned by quarters as the text must be."""
    box = Box(max(box.left, 0), max(box.top, 0), *map(min, box[2:], scan.image.size))
    if min(box.width, box.height) < 1:
        return None
    image, height = scan.image.crop(box), box.height * scan.aspect
    zoom = 1 if image.mode == "1" else min(LONGEST_SIDE / max(box.width, height), 1)
    image = image.resize((max(round(box.width * zoom), 1), max(round(height * zoom), 1)))
    image = image.rotate(-90 * round(page.angle / 90), expand=True)
    kind = "png" if image.mode == "1" else "jpeg"
    image.save(stream := io.BytesIO(), kind, quality=JPEG_QUALITY)
    content = stream.getvalue()
    share = box.height / page.height if is_sideways(page) else box.width / page.width
    name = f"{hashlib.sha256(content).hexdigest()[:16]}.{kind}"
    return Picture(name, len(content), float(share), image.height / image.width), content
