"""Draw the text of samples.toml in open fonts, degrade it like scans, and write samples/.

usage: python -m recipes.samples [FONT_FOLDER]
"""

import sys
import time
import tomllib
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np
from PIL import Image

from cursive.rendering.scan import Floats, press, scan
from cursive.rendering.typeface import Typeface
from cursive.rendering.typeset import Style, typeset
from cursive.script.alphabet import alphabet_of
from recipes.fonts import FOLDER, fonts_for

SAMPLES = Path(__file__).parent.parent / "samples"
TEXTS = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))

# Lengths are in pixels at DRAWN_DPI.
DRAWN_DPI = 450
ALEF = 51
PAGE_MARGIN, LINE_MARGIN = 150, 18
GREY_STEP = 16  # Sixteen shades look like a scan, and make a third of the bytes.


class Setting(NamedTuple):
    """How a sample is set and scanned. `leading` is in alefs, and `skew` in degrees."""

    lang: str
    font: str
    dpi: int = 300
    leading: float = 2.7
    skew: float = 0.0
    style: Style = Style()


TYPEWRITER = Style(wobble=0.6)
PAGES = {
    "persian.png": Setting("fa", "NotoNaskhArabic_400Regular.ttf", skew=0.3),
    "typewritten.tif": Setting("fa", "Thabit.ttf", dpi=150, leading=3.0, style=TYPEWRITER),
    "arabic.png": Setting("ar", "Scheherazade-Regular.ttf", skew=-0.4),
    "urdu.png": Setting("ur", "NotoNastaliqUrdu_400Regular.ttf", leading=3.8, skew=0.2),
    "english.png": Setting("en", "NotoSerif-Regular.ttf", leading=2.1, skew=-0.2),
}
LINE_FONTS = {
    "fa": ["NotoNaskhArabic_400Regular.ttf", "Vazirmatn-Regular.ttf", "Scheherazade-Regular.ttf"],
    "ar": ["Scheherazade-Regular.ttf", "NotoNaskhArabic_400Regular.ttf", "Amiri-Regular.ttf"],
    "ur": ["NotoNastaliqUrdu_400Regular.ttf"],
    "en": ["NotoSerif-Regular.ttf", "NotoSans-Regular.ttf"],
}
PDF_PAGES = "persian", "typewritten"


def set_page(lines: list[str], setting: Setting, fonts: Path, margin: int) -> Floats:
    """Clean ink, from 0 to 1, with the lines flush to the side where they begin."""
    rtl = alphabet_of(setting.lang).rtl
    face = Typeface.with_height(fonts / setting.font, ALEF, "ا" if rtl else "l")
    drawings = [typeset(line, [face], rtl, setting.style) for line in lines]
    tops = [round(i * setting.leading * ALEF) - each.baseline for i, each in enumerate(drawings)]
    height = tops[-1] - tops[0] + len(drawings[-1].coverage)
    width = max(each.coverage.shape[1] for each in drawings)
    sheet = np.zeros((height, width), np.float32)
    for top, each in zip(tops, drawings, strict=True):
        rows, columns = each.coverage.shape
        left = width - columns if rtl else 0
        sheet[top - tops[0] :][:rows, left : left + columns] += each.coverage / np.float32(255)
    return np.pad(sheet.clip(0, 1), margin)


def print_and_scan(ink: Floats, setting: Setting, rng: np.random.Generator) -> Image.Image:
    rows, columns = ink.shape
    turn = cv2.getRotationMatrix2D((columns / 2, rows / 2), setting.skew, 1)
    printed = press(cv2.warpAffine(ink, turn, (columns, rows)), rng, 1.0, 0.46, roughness=0.07)
    grey = scan(printed, rng, setting.dpi / DRAWN_DPI, paper=232, black=40, grain=3)
    return Image.fromarray(grey // GREY_STEP * GREY_STEP + GREY_STEP // 2)


def write(path: Path, lines: list[str], setting: Setting, fonts: Path, margin: int) -> Image.Image:
    rng = np.random.default_rng(list(path.name.encode()))
    image = print_and_scan(set_page(lines, setting, fonts, margin), setting, rng)
    path.parent.mkdir(parents=True, exist_ok=True)
    packing = {"compression": "tiff_lzw"} if path.suffix == ".tif" else {"optimize": True}
    image.save(path, dpi=(setting.dpi, setting.dpi), **packing)
    write_text(path, lines)
    return image


def write_text(image: Path, lines: list[str]) -> None:
    image.with_suffix(".gt.txt").write_text("\n".join(lines) + "\n", "utf-8")


def write_pdf(path: Path, fonts: Path) -> None:
    """Two of the pages again, at 200 dpi and with no text layer."""
    rng = np.random.default_rng(0)
    texts = [TEXTS["pages"][stem].splitlines() for stem in PDF_PAGES]
    settings = {Path(name).stem: each._replace(dpi=200) for name, each in PAGES.items()}
    first, *rest = (
        print_and_scan(set_page(lines, settings[stem], fonts, PAGE_MARGIN), settings[stem], rng)
        for stem, lines in zip(PDF_PAGES, texts, strict=True)
    )
    dates = dict.fromkeys(("creationDate", "modDate"), time.gmtime(0))
    first.save(path, save_all=True, append_images=rest, resolution=200, quality=60, **dates)
    write_text(path, [line for lines in texts for line in lines])


def main(fonts: Path) -> None:
    for role in "naskh", "nastaliq", "print":
        fonts_for(role, fonts)
    for name, setting in PAGES.items():
        lines = TEXTS["pages"][Path(name).stem].splitlines()
        write(SAMPLES / "pages" / name, lines, setting, fonts, PAGE_MARGIN)
    for lang, names in LINE_FONTS.items():
        for i, line in enumerate(TEXTS["lines"][lang].splitlines()):
            path = SAMPLES / "lines" / lang / f"{i + 1:02}.png"
            write(path, [line], Setting(lang, names[i % len(names)]), fonts, LINE_MARGIN)
    write(
        SAMPLES / "words" / "haq.png",
        ["حق"],
        Setting("fa", LINE_FONTS["fa"][0]),
        fonts,
        LINE_MARGIN,
    )
    write_pdf(SAMPLES / "pages" / "two-pages.pdf", fonts)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else FOLDER)
