"""What the machine read, a file a page. A file that is lost or damaged is read again."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from cursive.batch.identity import digest
from cursive.document import Box, Glyph
from cursive.files import writing
from cursive.proof.inputs import PageKey
from cursive.proof.pages import Glyphs
from cursive.proof.sheet import Block, Line, Sheet
from cursive.proof.storage import DAMAGE, decode, encode
from cursive.proof.upright import Upright
from hamnet.files import Ledger


class Reading(NamedTuple):
    """`stamp` stands for the model and the options that the page was read with."""

    sheet: Sheet
    stamp: str


class Readings:
    """A file's first line is the page. Its second holds the glyphs, which only exports need."""

    def __init__(self, folder: Path, warn: Callable[[str], None]) -> None:
        self._folder = folder
        self._ledger = Ledger(folder, warn, folder / ".ledger")

    def load(self, key: PageKey) -> Reading | None:
        with suppress(OSError, *DAMAGE):
            saved = decode(self._line(key, 0), self._path(key))
            sheet = Sheet(
                Upright(**saved["upright"]),
                saved["lang"],
                saved["dpi"],
                tuple(saved["warnings"]),
                {line.id: line for line in map(Line.from_json, saved["lines"])},
                tuple(map(Block.from_json, saved["blocks"])),
            )
            return Reading(sheet, saved["stamp"])
        return None

    def may_hold(self, key: PageKey, text: str) -> bool:
        """Whether a page may have been read with `text` in it. It parses nothing, so is quick."""
        plain = text.replace('"', " ").replace("\\", " ").split()
        with suppress(OSError):
            content = self._line(key, 0)
            return all(part.encode("utf-8", "replace") in content for part in plain)
        return False

    def glyphs(self, key: PageKey) -> Glyphs:
        with suppress(OSError, *DAMAGE):
            return {
                (text, Box(*box)): tuple(Glyph(g[0], Box(*g[1]), *g[2:]) for g in glyphs)
                for text, box, glyphs in decode(self._line(key, 1), self._path(key))["words"]
            }
        return {}

    def save(self, key: PageKey, reading: Reading, glyphs: Glyphs) -> None:
        """Keeps, of `glyphs`, those of the reading's words."""
        sheet, path = reading.sheet, self._path(key)
        lines = list(sheet.lines.values())
        page = key._asdict() | {"stamp": reading.stamp} | vars(sheet) | {"lines": lines}
        words = [
            [word.text, word.box, list(map(_packed, glyphs.get((word.text, word.box), ())))]
            for line in lines
            for word in line.words
        ]
        with writing(path), self._ledger.replacing(path.name) as stream:
            stream.write(encode(page) + b"\n" + encode({"words": words}) + b"\n")

    def _line(self, key: PageKey, row: int) -> bytes:
        with self._path(key).open("rb") as stream:
            return [stream.readline() for _ in range(row + 1)][-1]

    def _path(self, key: PageKey) -> Path:
        return self._folder / f"{digest(key.file, key.checksum)}.p{key.page:04}.jsonl"


def _packed(glyph: Glyph) -> list[object]:
    packed = [glyph.text, list(map(int, glyph.box)), round(float(glyph.confidence), 4)]
    if glyph.score is None or glyph.iterations is None:
        return packed
    return [*packed, round(float(glyph.score), 4), int(glyph.iterations)]
