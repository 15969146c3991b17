"""Find a page's lines by rules: enhance it, register it, and follow the ridges of its ink."""

from cursive.document import Grey, LineReader
from cursive.layout.components import make_thumbnail
from cursive.layout.enhance import enhance
from cursive.layout.register import Frame, find_angles
from cursive.layout.splitting import Cutout, split_by_ridges
from cursive.layout.turning import better_angle, longest
from cursive.script.alphabet import ALPHABETS
from cursive.stages import Layout, LineImage


def find_lines(image: Grey, reader: LineReader) -> Layout:
    """`reader` reads a few lines, to tell which way is up."""
    page = enhance(image)
    thumbnail = make_thumbnail(page)
    if thumbnail is None:
        return Layout(Frame.of(page), ())

    def split(angle: float) -> list[Cutout]:
        return split_by_ridges(page, thumbnail, Frame.of(page, angle), ALPHABETS[reader.lang].rtl)

    angle, crosswise = find_angles(thumbnail.components)
    cutouts = split(angle)
    sample = longest(cutouts)
    read = list(zip(sample, reader.read_lines([cutout.image for cutout in sample]), strict=True))
    if (turned := better_angle(read, (angle, crosswise), split, reader)) is not None:
        angle, cutouts = turned, split(turned)
    return Layout(Frame.of(page, angle), tuple(LineImage.at(c.image, c.box) for c in cutouts))
