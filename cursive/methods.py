"""What each method brings to a page: its finder, beside its reader."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PIL import Image

from cursive.document import Box, Line, LineReader
from cursive.errors import UsageError
from cursive.imaging import grey_of
from cursive.stages import Layout, LineImage
from cursive.view import PageView

Finder = Callable[[Image.Image], Layout]


@dataclass(frozen=True)
class Method:
    """With `calibrated`, the reader's confidences are probabilities, by which junk and an
    upside-down page can be told.
    """

    find_lines: Finder
    reader: LineReader
    calibrated: bool = False

    def read(self, lines: Sequence[LineImage], trace: bool) -> list[Line]:
        """The learned reader is also told the size at which the finder saw each line."""
        images = [line.image for line in lines]
        if self.calibrated:
            from cursive.finding.paths import SPREADS_A_SIZE
            from cursive.learned.reader import Hint, LearnedReader

            if isinstance(self.reader, LearnedReader):
                hints = [
                    Hint((len(line.image) - 1) / 2, line.size / line.scale / SPREADS_A_SIZE)
                    for line in lines
                ]
                return self.reader.read_lines(images, trace, hints)
        return self.reader.read_lines(images, trace)


def method_of(reader: LineReader, layout: str = "page") -> Method:
    """The method that `reader` belongs to. With `layout="line"` there is nothing to find."""
    if layout == "line":
        return Method(_whole_image, reader)
    if layout != "page":
        raise UsageError(f"There is no layout {layout!r}. Choose page or line.")
    if reader.method == "paper":
        return Method(_at_blank_rows, reader)
    if reader.method == "classic":
        from cursive.layout.finder import find_lines as by_rules

        return Method(lambda image: by_rules(grey_of(image), reader), reader)
    from cursive.finding.finder import find_lines

    return Method(find_lines, reader, calibrated=True)


def _at_blank_rows(image: Image.Image) -> Layout:
    from cursive.paper.lines import find_lines

    grey = grey_of(image)
    lines = (
        LineImage.at(grey[box.top : box.bottom, box.left : box.right], box)
        for box in find_lines(grey)
    )
    return Layout(PageView(*image.size), tuple(lines))


def _whole_image(image: Image.Image) -> Layout:
    from cursive.layout.enhance import dark_on_light

    line = LineImage.at(dark_on_light(grey_of(image)), Box(0, 0, *image.size))
    return Layout(PageView(*image.size), (line,))
