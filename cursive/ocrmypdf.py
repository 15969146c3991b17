"""The OCRmyPDF plug-in: `ocrmypdf --plugin cursive.ocrmypdf -l fas in.pdf out.pdf`."""

from __future__ import annotations

import logging
from argparse import ArgumentParser
from importlib import metadata
from pathlib import Path
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any

from ocrmypdf import OcrEngine, OrientationConfidence, hookimpl
from ocrmypdf.builtin_plugins import tesseract_ocr
from ocrmypdf.exceptions import BadArgsError, InputFileError

from cursive.errors import CursiveError

if TYPE_CHECKING:
    from cursive.document import LineReader, Page

LANGUAGES = {"fas": "fa", "ara": "ar", "urd": "ur", "eng": "en"}
FULL_CONFIDENCE = 20  # On OCRmyPDF's scale, where 14 turns a page.
FEWEST_GLYPHS = 20  # that show for certain which way up a page is

log = logging.getLogger(__name__)


@hookimpl
def initialize(plugin_manager: Any) -> None:
    """Keep Tesseract's options, which scripts pass, but drop the check that it is installed."""
    if name := plugin_manager.get_name(tesseract_ocr):
        plugin_manager.unregister(tesseract_ocr)
        hooks = {key: value for key, value in vars(tesseract_ocr).items() if key != "check_options"}
        plugin_manager.register(SimpleNamespace(**hooks), name)


@hookimpl
def add_options(parser: ArgumentParser) -> None:
    parser.add_argument_group("cursive", "Reading with Hamming nets").add_argument(
        "--cursive-model",
        metavar="FILE",
        help="A model from `cursive train`. Its own language is then read, whatever -l says.",
    )


@hookimpl
def check_options(options: Any) -> None:
    if options.ocr_engine == "tesseract":
        tesseract_ocr.check_options(options)
    if options.ocr_engine != "auto":
        return
    if unknown := [code for code in options.languages if code not in LANGUAGES]:
        raise BadArgsError(f"cursive does not read {unknown[0]}. Give -l {'|'.join(LANGUAGES)}.")
    try:
        _reader(options)
    except CursiveError as error:
        raise BadArgsError(str(error)) from error
    if options.pdf_renderer == "auto":
        options.pdf_renderer = "sandwich"


@hookimpl(tryfirst=True)
def get_ocr_engine(options: Any) -> OcrEngine | None:
    return Engine() if options is None or options.ocr_engine == "auto" else None


class Engine(OcrEngine):
    @staticmethod
    def version() -> str:
        return metadata.version("hamnet")

    @staticmethod
    def creator_tag(options: Any) -> str:
        return str(Engine())

    def __str__(self) -> str:
        return f"cursive {self.version()}"

    @staticmethod
    def languages(options: Any) -> set[str]:
        return set(LANGUAGES)

    @staticmethod
    def get_orientation(input_file: Path, options: Any) -> OrientationConfidence:
        from cursive.doubt import confidence

        page = _read(input_file, options)
        sureness = confidence(page.lines) * min(len(page.text) / FEWEST_GLYPHS, 1)
        return OrientationConfidence(-90 * round(page.angle / 90) % 360, FULL_CONFIDENCE * sureness)

    @staticmethod
    def get_deskew(input_file: Path, options: Any) -> float:
        angle = _read(input_file, options).angle
        return 90 * round(angle / 90) - angle

    @staticmethod
    def generate_hocr(input_file: Path, output_hocr: Path, output_text: Path, options: Any) -> None:
        from cursive.api import export

        output_hocr.write_bytes(export([_transcribe(input_file, output_text, options)], "hocr"))

    @staticmethod
    def generate_pdf(input_file: Path, output_pdf: Path, output_text: Path, options: Any) -> None:
        from cursive.writers.pdf.textonly import text_only_pdf

        page = _transcribe(input_file, output_text, options)
        may_be_converted = options.output_type != "pdf" and options.pdfa_backend != "internal"
        output_pdf.write_bytes(text_only_pdf(page, for_ghostscript=may_be_converted))


def _languages(options: Any) -> list[str]:
    return [LANGUAGES[code] for code in dict.fromkeys(options.languages)]


def _reader(options: Any) -> LineReader:
    """With several languages, the reader decides among them for each page."""
    from cursive.readers import load_reader

    if model := getattr(options, "cursive_model", None):
        return load_reader(model=Path(model))
    first, *others = _languages(options)
    return load_reader(None if others else first)


def _read(image: Path, options: Any) -> Page:
    """The page in its own language, or if that was not asked for, in the likeliest that was."""
    from cursive.api import read_scan
    from cursive.limits import Limits
    from cursive.readers import load_reader
    from cursive.sources import open_source

    try:
        # OCRmyPDF has drawn this image, within its own --max-image-mpixels.
        with open_source(image, limits=Limits(megapixels=1e6)) as source:
            scan = source.scan(1)
        page = read_scan(scan, reader := _reader(options), "page")
        if page.lang in (asked := _languages(options)) or not getattr(reader, "auto", False):
            return page
        return read_scan(scan, load_reader(min(asked, key=lambda lang: lang == "en")), "page")
    except CursiveError as error:
        raise InputFileError(str(error)) from error


def _transcribe(image: Path, sidecar: Path, options: Any) -> Page:
    page = _read(image, options)
    for warning in page.warnings:
        log.warning("%s", warning)
    sidecar.write_text("".join(text + "\n" for text in page.text_lines), "utf-8")
    return page
