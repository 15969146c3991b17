"""A page at each of the paper's steps, from the image to the text."""

import numpy as np
from matplotlib.figure import Figure, SubFigure

from cursive.document import Grey, LineReader
from cursive.errors import InputError
from cursive.figures.plots import plot_boxes, plot_image, plot_letters, plot_projection
from cursive.imaging import ink_box, stretch_contrast
from cursive.paper.lines import find_lines, preprocess
from hamnet.plots.style import VERMILION


def draw_stages(figure: Figure, page: Grey, reader: LineReader) -> None:
    """Take an upright `page` through the paper's steps, and follow its longest line."""
    stretched = stretch_contrast(page)
    ink = preprocess(page)
    boxes = find_lines(page)
    if not boxes:
        raise InputError("the page is blank. Give one with text on it.")
    figure.set_size_inches(11, 10)
    figure.set_layout_engine("constrained")
    top, middle, bottom = figure.subfigures(3, height_ratios=[1.8, 3.7, 4.2], squeeze=False).flat

    given, enhanced, registered = top.subplots(1, 3)
    plot_image(page, given).set_title("1. The image", loc="left")
    plot_image(stretched, enhanced).set_title("2. Contrast stretched", loc="left")
    plot_image(ink, registered).set_title("3. Binarised and registered", loc="left")
    plot_boxes([ink_box(ink)], [VERMILION], registered)

    lines, rows = middle.subplots(1, 2, width_ratios=[1.5, 1], sharey=True)
    plot_boxes(boxes, ax=plot_image(ink, lines)).set(aspect="auto")
    lines.set_title("4. Lines, parted by blank rows", loc="left")
    plot_projection(ink, rows=True, ax=rows)

    box = max(boxes, key=lambda box: box.width)
    image = np.pad(
        page[box.top : box.bottom, box.left : box.right], 4, constant_values=np.median(page)
    )
    _draw_line(bottom, image, reader)


def _draw_line(figure: SubFigure, image: Grey, reader: LineReader) -> None:
    [line] = reader.read_lines([image])
    stretched = stretch_contrast(image)
    words, columns, letters, text = figure.subplots(4, height_ratios=[1, 1, 1, 0.7])
    plot_boxes([word.box for word in line.words], ax=plot_image(stretched, words))
    words.set_title("5. Words, parted by blank columns", loc="left")
    plot_projection(preprocess(image), ax=columns)
    columns.set_title(
        "6. The histogram rises and falls with each letter (red: the net's cuts)", loc="left"
    )
    glyphs = [glyph for word in line.words for glyph in word.glyphs if glyph.score is not None]
    for glyph in glyphs:
        columns.axvline(glyph.box.left, color=VERMILION, lw=0.7)
    plot_letters(stretched, [line], letters)
    letters.set_title("7. Letters: the net's winner fixes each cut", loc="left")
    text.set_title("8. The text", loc="left")
    text.text(0.5, 0.4, line.text, ha="center", va="center", size=20, parse_math=False)
    text.set_axis_off()
