"""The checked lines of a book, as the images and transcriptions that training takes."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from PIL import Image

from cursive.api import cut_scan
from cursive.document import Box, Grey
from cursive.proof.book import Book
from cursive.proof.sheet import Line
from cursive.proof.upright import Upright, padded, shared, size

INSIDE = 0.8  # of a run's area must lie in a line, for it to be part of that line
MARGIN = 0.15  # of a line's height, around one that is cut by its box

Run = tuple[Box, Grey]
"""The area of a run of text on the upright page, and the strip that it is read from."""


def write_lessons(book: Book, index: int, folder: Path) -> int:
    """Write the checked lines of one page as NAME.png and NAME.gt.txt, and count the files."""
    proof = book.stored(index)
    lines = [line for line in proof.sheet.in_order() if line.checked] if proof else []
    if not proof or not lines:
        return 0
    upright, scan = proof.sheet.upright, book.scans[book.leaves[index]]
    cut = book.with_reader(partial(cut_scan, scan, layout=book.job.layout))
    runs = [(Box.around(upright.area_of(w.box) for w in run.words), strip) for run, strip in cut]
    lessons = [pair for line in lines for pair in _lessons(line, runs, upright, scan.image)]
    for number, (image, text) in enumerate(lessons, 1):
        path = folder / f"page-{index + 1:04}-{number:03}.png"
        image.save(path, compress_level=1)
        path.with_suffix(".gt.txt").write_text(f"{text}\n", "utf-8")
    return len(lessons)


def _lessons(
    line: Line, runs: Sequence[Run], upright: Upright, page: Image.Image
) -> Iterator[tuple[Image.Image, str]]:
    """The reader's own strips where they hold all the line's words, and else the line's box."""
    own = [run for run in runs if shared(run[0], line.area) > INSIDE * size(run[0])]
    texts = defaultdict(list)
    areas = [upright.area_of(word.box) for word in line.words]
    for word, area in zip(line.words, areas, strict=True):
        # A strip reaches past the text that was read from it.
        near = [shared(padded(box, box.height / 2, 0), area) for box, _ in own]
        if not any(near):
            whole, margin = Box.around([line.area, *areas]), MARGIN * line.area.height
            yield upright.picture(page, padded(whole, margin, margin)), " ".join(line.text.split())
            return
        texts[near.index(max(near))].append(word.text)
    for place, words in texts.items():
        yield Image.fromarray(own[place][1]), " ".join(words)
