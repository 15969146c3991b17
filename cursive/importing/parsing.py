"""Read the transcribed lines of ALTO and PAGE XML, in any version of either."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from lxml import etree
from numpy.typing import NDArray

from cursive.errors import InputError

Points = NDArray[np.float64]
"""One (x, y) a row."""

MAX_BYTES = 2**28
_NUMBER = re.compile(r"-?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?")


@dataclass(frozen=True, eq=False)
class MarkedLine:
    """`outline` and `baseline` may be empty. `angle` is its region's, in degrees anticlockwise."""

    name: str
    text: str
    outline: Points
    baseline: Points
    angle: float = 0.0


@dataclass(frozen=True)
class MarkedPage:
    """The lines of page `number` of the file `image`. `size` is in the lines' units, if known."""

    image: str
    number: int
    size: tuple[float, float] | None
    lines: list[MarkedLine]


def read_pages(path: Path) -> list[MarkedPage]:
    """The pages of an ALTO or PAGE file, with the lines that have text. Other XML has none."""
    root = _parse(path)
    kind = etree.QName(root).localname
    if kind == "alto":
        return list(_alto_pages(root, path))
    return list(_page_xml_pages(root)) if kind == "PcGts" else []


def _parse(path: Path) -> etree._Element:
    parser = etree.XMLParser(
        resolve_entities=False, no_network=True, load_dtd=False, remove_comments=True
    )
    try:
        with path.open("rb") as stream:
            content = stream.read(MAX_BYTES + 1)
        if len(content) > MAX_BYTES:
            raise InputError(f"{path}: too large (over {MAX_BYTES >> 20} MiB). Export it by page.")
        root = etree.fromstring(content, parser)
    except OSError as error:
        raise InputError(f"{path}: cannot be opened ({error.strerror}).") from error
    except etree.XMLSyntaxError as error:
        cause = " ".join(str(error.msg).split())
        raise InputError(f"{path}: the XML is damaged ({cause}). Export it again.") from error
    declarations = root.getroottree().docinfo.internalDTD
    declares = declarations is not None and declarations.entities()
    if declares or next(root.iter(etree.Entity), None) is not None:
        raise InputError(f"{path}: it uses entities, which are not read. Write their text out.")
    return root


def _alto_pages(root: etree._Element, path: Path) -> Iterator[MarkedPage]:
    image = root.findtext(".//{*}sourceImageInformation/{*}fileName") or ""
    unit = (root.findtext(".//{*}MeasurementUnit") or "pixel").strip()
    for place, page in enumerate(root.iter("{*}Page"), 1):
        size = _size(page.get("WIDTH"), page.get("HEIGHT"))
        if size is None and unit != "pixel":
            raise InputError(f"{path}: it measures in {unit} and gives no page size. Use pixels.")
        lines = [_alto_line(line, n) for n, line in enumerate(page.iter("{*}TextLine"), 1)]
        number = int(_number(page.get("PHYSICAL_IMG_NR"), place))
        yield MarkedPage(image.strip(), number, size, [line for line in lines if line.text])


def _alto_line(line: etree._Element, place: int) -> MarkedLine:
    words = " ".join(string.get("CONTENT", "") for string in line.iterfind("{*}String"))
    hyphen = "-" if line.find("{*}HYP") is not None and not words.endswith("-") else ""
    polygon = line.find("{*}Shape/{*}Polygon")
    outline = _points(None if polygon is None else polygon.get("POINTS"))
    if len(outline) < 3 and (size := _size(line.get("WIDTH"), line.get("HEIGHT"))):
        corner = _number(line.get("HPOS")), _number(line.get("VPOS"))
        outline = np.array([[0, 0], [1, 0], [1, 1], [0, 1]]) * size + corner
    # Before ALTO 4.2 a baseline is one height, which gives no points.
    baseline = _points(line.get("BASELINE"))
    angle = _number(line.getparent().get("ROTATION"))
    return MarkedLine(line.get("ID", str(place)), _tidy(words + hyphen), outline, baseline, angle)


def _page_xml_pages(root: etree._Element) -> Iterator[MarkedPage]:
    item = root.find("{*}Metadata/{*}MetadataItem[@name='pageNumber']")
    number = int(_number(None if item is None else item.get("value"), 1))
    for page in root.iterfind("{*}Page"):
        size = _size(page.get("imageWidth"), page.get("imageHeight"))
        lines = [_page_xml_line(line, n) for n, line in enumerate(page.iter("{*}TextLine"), 1)]
        image = page.get("imageFilename", "")
        yield MarkedPage(image, number, size, [line for line in lines if line.text])


def _page_xml_line(line: etree._Element, place: int) -> MarkedLine:
    text = _unicode(line) or _tidy(" ".join(map(_unicode, line.iterfind("{*}Word"))))
    outline, baseline = (_path(line.find(name)) for name in ("{*}Coords", "{*}Baseline"))
    angle = _number(line.getparent().get("orientation"))
    return MarkedLine(line.get("id", str(place)), text, outline, baseline, angle)


def _unicode(element: etree._Element) -> str:
    """Of several readings, the one with the lowest index is the main one."""
    readings = sorted(element.iterfind("{*}TextEquiv"), key=lambda e: _number(e.get("index")))
    return _tidy(readings[0].findtext("{*}Unicode") or "") if readings else ""


def _path(element: etree._Element | None) -> Points:
    """Before 2013, PAGE has an element for each point."""
    if element is None:
        return _points(None)
    listed = " ".join(f"{point.get('x')},{point.get('y')}" for point in element)
    return _points(element.get("points", listed))


def _points(text: str | None) -> Points:
    values = np.array(_NUMBER.findall(text or ""), float)
    usable = len(values) % 2 == 0 and np.isfinite(values).all()
    return values.reshape(-1, 2) if usable else np.empty((0, 2))


def _number(text: str | None, default: float = 0) -> float:
    value = float(text) if text and _NUMBER.fullmatch(text.strip()) else default
    return value if np.isfinite(value) else default


def _size(width: str | None, height: str | None) -> tuple[float, float] | None:
    size = _number(width), _number(height)
    return size if min(size) > 0 else None


def _tidy(text: str) -> str:
    return " ".join(text.split())
