"""Compose pages from scanned lines. Such a page is not a scan, but its text and order are known.

    python -m benchmarks.composing LINES OUT [--columns 2] [--gap -0.05] [--skew 4] [--shade]

LINES holds each NAME.png with its NAME.gt.txt. OUT gets page-N.png and page-N.gt.txt.
"""

import argparse
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from PIL import Image

from cursive.document import Grey
from cursive.sources import list_images, load_image

LINES_A_PAGE = 20
MARGIN = 2  # line heights, around the text and between columns
FADED_INK, FADED_PAPER = 70, 235.75  # greys of a shaded page, before the shadow falls on it
DEEPEST_SHADOW = 0.45  # of the light, at the right edge
GRAIN = 4  # greys; the standard deviation of a shaded page's noise


@dataclass(frozen=True)
class Variant:
    """`gap` is in line heights, and lines overlap if it is negative. `skew` is anticlockwise."""

    columns: int = 1
    gap: float = 0.3
    skew: float = 0.0
    shade: bool = False


PLAIN = Variant()


def compose_page(lines: Sequence[Grey], variant: Variant = PLAIN) -> Grey:
    """Set the lines flush right, filling the rightmost column first."""
    page = _set_lines(lines, variant.columns, variant.gap)
    turned = Image.fromarray(page).rotate(
        variant.skew, Image.Resampling.BILINEAR, expand=True, fillcolor=255
    )
    return _shade(np.array(turned)) if variant.shade else np.array(turned)


def _set_lines(lines: Sequence[Grey], columns: int, gap: float) -> Grey:
    heights, widths = np.array([line.shape for line in lines]).T
    unit, depth = int(np.median(heights)), math.ceil(len(lines) / columns)
    margin, advances = MARGIN * unit, heights + int(gap * unit)
    pitch = widths.max() + margin
    column_of = np.arange(len(lines)) // depth
    longest = int(np.bincount(column_of, advances).max())
    page = np.full((longest + 2 * margin, columns * pitch + margin), 255, np.uint8)
    for i, (line, column) in enumerate(zip(lines, column_of, strict=True)):
        top, right = margin + advances[column * depth : i].sum(), (columns - column) * pitch
        under = page[top : top + heights[i], right - widths[i] : right]
        np.minimum(under, line, out=under)
    return page


def _shade(page: Grey) -> Grey:
    """As if photographed: faded, noisy, and darker towards the binding."""
    faded = np.interp(page, (0, 255), (FADED_INK, FADED_PAPER))
    lit = faded * np.linspace(1, DEEPEST_SHADOW, page.shape[1])
    return np.clip(np.random.default_rng(0).normal(lit, GRAIN), 0, 255).astype(np.uint8)


def compose_pages(
    paths: Sequence[Path], variant: Variant = PLAIN, per_page: int = LINES_A_PAGE
) -> Iterator[tuple[Grey, str]]:
    """Each page and its text, from line images that have a NAME.gt.txt beside them."""
    for first in range(0, len(paths), per_page):
        batch = paths[first : first + per_page]
        texts = (path.with_suffix(".gt.txt").read_text("utf-8").strip() for path in batch)
        yield compose_page(list(map(load_image, batch)), variant), "\n".join(texts)


def write_pages(
    lines: Path, out: Path, variant: Variant = PLAIN, per_page: int = LINES_A_PAGE
) -> list[Path]:
    """Compose all the lines of a folder, and give the paths of the pages."""
    out.mkdir(parents=True, exist_ok=True)
    written: list[Path] = []
    for page, text in compose_pages(list_images(lines), variant, per_page):
        written.append(path := out / f"page-{len(written) + 1}.png")
        Image.fromarray(page).save(path)
        path.with_suffix(".gt.txt").write_text(f"{text}\n", "utf-8")
    return written


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("lines", type=Path)
    parser.add_argument("out", type=Path)
    parser.add_argument("--per-page", type=int, default=LINES_A_PAGE)
    parser.add_argument("--columns", type=int, default=PLAIN.columns)
    parser.add_argument("--gap", type=float, default=PLAIN.gap, help="between lines, in lines")
    parser.add_argument("--skew", type=float, default=PLAIN.skew, help="in degrees")
    parser.add_argument("--shade", action="store_true", help="fade the page and shadow its edge")
    options = parser.parse_args()
    variant = Variant(options.columns, options.gap, options.skew, options.shade)
    write_pages(options.lines, options.out, variant, options.per_page)


if __name__ == "__main__":
    main()
