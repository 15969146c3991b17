"""Pair the XML files of an export with their images, and give the lines in them."""

from collections.abc import Callable, Iterator
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from cursive.document import Grey
from cursive.errors import InputError
from cursive.importing.cutting import cut_line
from cursive.importing.parsing import MarkedPage, read_pages
from cursive.limits import Limits
from cursive.sources.folders import DOCUMENT_SUFFIXES, list_images
from cursive.sources.opening import open_source, printable

SUBFOLDERS = ("page", "alto")  # Transkribus puts its XML here, and the images above.
TRUTH_SUFFIX = ".gt.txt"
SAME_SHAPE = 0.02  # Rounding changes the proportions of a resized page by less.


class Sample(NamedTuple):
    """A transcribed line. `name` is for messages, and `stem` for files. It may lack its image."""

    name: str
    stem: str
    image: Grey | None
    text: str


def xml_files(folder: Path) -> list[Path]:
    """The XML in `folder`, then that in its `SUBFOLDERS`."""
    folders = [folder, *(folder / name for name in SUBFOLDERS if (folder / name).is_dir())]
    return [path for each in folders for path in list_images(each, frozenset({".xml"}))]


class Exports:
    """Reads XML files. `images` holds the page images that they have named so far.

    A page counts once, however many files describe it, and not at all if its image has a
    NAME.gt.txt: the XML beside that is usually some program's reading.
    """

    def __init__(
        self, fail: Callable[[str], None], password: str | None = None, limits: Limits | None = None
    ) -> None:
        self._fail, self._password, self._limits = fail, password, limits
        self._taken: set[tuple[Path, int]] = set()
        self.images: set[Path] = set()

    def samples(self, path: Path) -> Iterator[Sample]:
        """The transcribed lines of one file. `fail` is told why any of them has no image."""
        stem = path.stem.removesuffix(".page")
        if _is_file(path.with_name(stem + TRUTH_SUFFIX)):
            return
        try:
            pages = [page for page in read_pages(path) if page.lines]
        except InputError as error:
            self._fail(str(error))
            return
        for page in pages:
            grey = None
            try:
                if (grey := self._page_image(page, path, stem)) is None:
                    continue
            except InputError as error:
                self._fail(str(error))
            yield from self._cut(page, grey, path, stem + f".p{page.number:04}" * (len(pages) > 1))

    def _page_image(self, page: MarkedPage, path: Path, stem: str) -> Grey | None:
        image = _find_image(page.image, path, stem)
        if image.with_suffix(TRUTH_SUFFIX).exists():
            return None
        self.images.add(image)
        with open_source(image, self._password, self._limits) as source:
            number = page.number if source.has_page(2) else 1
            if (image.resolve(), number) in self._taken:
                return None
            self._taken.add((image.resolve(), number))
            if number < 1 or not source.has_page(number):
                raise InputError(f"{path}: {image.name} has no page {number}.")
            grey = source.scan(number).grey()
        across, down = _scale(page, grey)
        if abs(across - down) > SAME_SHAPE * across:
            raise InputError(
                f"{path}: it describes a page of another shape than {image.name}. "
                "Give the image that was transcribed, neither cropped nor turned."
            )
        return grey

    def _cut(self, page: MarkedPage, grey: Grey | None, path: Path, stem: str) -> Iterator[Sample]:
        for place, line in enumerate(page.lines, 1):
            name, strip = printable(f"{path}, line {line.name}"), None
            if grey is not None:
                scale = _scale(page, grey)
                strip = cut_line(grey, line.outline * scale, line.baseline * scale, line.angle)
                if strip is None:
                    self._fail(f"{name}: its outline is missing, or holds nothing of the image.")
            yield Sample(name, f"{stem}-{place:03}", strip, line.text)


def _scale(page: MarkedPage, grey: Grey) -> tuple[float, float]:
    """Pixels in a unit of the XML, which may measure in millimetres or on a larger copy."""
    return (grey.shape[1] / page.size[0], grey.shape[0] / page.size[1]) if page.size else (1, 1)


def _find_image(named: str, path: Path, stem: str) -> Path:
    """Look beside the XML and one folder up, and never where an absolute path or address leads."""
    given = PurePosixPath(named.replace("\\", "/"))
    is_inside = not given.is_absolute() and ".." not in given.parts and ":" not in named
    above = path.parent.parent if path.parent.name not in ("", "..") else path.parent / ".."
    for folder in path.parent, above:
        for name in [str(given)] * is_inside + [given.name]:
            if _is_file(folder / name):
                return folder / name
    # The image may have been converted or renamed with its XML.
    for folder in [path.parent] + [above] * (path.absolute().parent.name in SUBFOLDERS):
        for image in list_images(folder, DOCUMENT_SUFFIXES):
            if image.stem in (given.stem, stem):
                return image
    wanted = printable(given.name) or f"{stem}.png"
    raise InputError(f"{path}: its image is missing. Put {wanted} beside it.")


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:  # The name is too long.
        return False
