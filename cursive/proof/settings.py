"""How a book is read. It is remembered, so that a forgotten --lang does not reread the book."""

from __future__ import annotations

from dataclasses import dataclass, replace
from pathlib import Path

from cursive.batch.identity import digest, fingerprint
from cursive.document import LineReader
from cursive.errors import InputError
from cursive.files import write_atomically
from cursive.proof.storage import DAMAGE, decode, encode
from cursive.readers import load_reader
from hamnet.console import Warn

FILE, MODELS = "settings.json", "models"


@dataclass(frozen=True)
class Settings:
    """`model` is the user's own. `learned` names the one in `models/` that was trained from it."""

    lang: str | None = None
    model: str | None = None
    learned: str | None = None
    vowels: bool = False

    @staticmethod
    def load(folder: Path, warn: Warn) -> Settings:
        path = folder / FILE
        try:
            saved = decode(path.read_bytes(), path)
            settings = Settings(
                saved["lang"], saved["model"], saved["learned"], saved.get("vowels", False)
            )
        except FileNotFoundError:
            return Settings()
        except (OSError, *DAMAGE) as error:
            raise InputError(
                f"{path}: it cannot be read. Delete it and give --lang again; no edit is in it."
            ) from error
        if settings.learned and not (model := folder / MODELS / settings.learned).exists():
            warn(f"{model}: it is gone, so the book is read as at first. Learn again to remake it.")
            return replace(settings, learned=None)
        return settings

    def save(self, folder: Path) -> None:
        write_atomically(folder / FILE, encode(vars(self)) + b"\n")

    def updated(self, lang: str | None, model: Path | None, vowels: bool | None) -> Settings:
        """With the options that were given. A new language or model sets aside what was learned."""
        asked = Settings(lang, str(model.absolute()) if model else None)
        is_same = asked.lang in (None, self.lang) and asked.model in (None, self.model)
        return replace(self if is_same else asked, vowels=self.vowels if vowels is None else vowels)

    def path(self, folder: Path) -> Path | None:
        """The model to read with, or None for the bundled one."""
        if self.learned:
            return folder / MODELS / self.learned
        return Path(self.model) if self.model else None

    def reader(self, folder: Path) -> LineReader:
        return load_reader(
            None if self.learned else self.lang, None, self.path(folder), self.vowels
        )

    def stamp(self, folder: Path) -> str:
        path = self.path(folder)
        return digest(self.lang, path and fingerprint(path), self.vowels)
