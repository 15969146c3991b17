"""The files last uploaded and the pages last read. They are held in memory only."""

import secrets
import threading
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from pathlib import Path

from cursive.api import read_scan
from cursive.document import Page
from cursive.errors import InputError, UsageError
from cursive.readers import METHODS, bundled_model, load_reader
from cursive.script.alphabet import ALPHABETS
from cursive.sources.opening import open_source, printable
from cursive.sources.source import Scan

KEPT_UPLOADS = 4
KEPT_TRACES = 4


@dataclass(frozen=True, eq=False)
class Upload:
    key: str
    name: str
    pages: int
    content: bytes = field(repr=False)

    def scan(self, number: int) -> Scan:
        if not 1 <= number <= self.pages:
            raise InputError(f"{self.name}: it has no page {number}. Choose 1 to {self.pages}.")
        with open_source(self.content, name=self.name) as source:
            return source.scan(number)


@dataclass(frozen=True)
class Choice:
    """How to read. None means the model's own, or the default."""

    lang: str | None = None
    method: str | None = None
    layout: str = "page"


class Shelf:
    """`methods` says which methods can read each language, with `model` or the bundled ones."""

    def __init__(self, max_bytes: int, model: Path | None) -> None:
        self.max_bytes = max_bytes
        self.model = model
        self.methods = _available(model)
        self.traced = lru_cache(KEPT_TRACES)(partial(self.read, trace=True))
        self._uploads: dict[str, Upload] = {}
        self._lock = threading.Lock()

    def add(self, content: bytes, name: str) -> Upload:
        """Keep a file that can be opened, and forget the oldest."""
        name = printable(name)
        with open_source(content, name=name) as source:
            upload = Upload(secrets.token_urlsafe(16), name, len(source.numbers()), content)
        with self._lock:
            self._uploads = dict([*self._uploads.items(), (upload.key, upload)][-KEPT_UPLOADS:])
        return upload

    def find(self, key: str) -> Upload:
        if (upload := self._uploads.get(key)) is None:
            raise InputError("The server no longer holds this file. Drop it here again.")
        return upload

    def read(self, upload: Upload, number: int, choice: Choice, trace: bool = False) -> Page:
        reader = load_reader(choice.lang, choice.method, self.model)
        page = read_scan(upload.scan(number), reader, choice.layout, trace)
        return replace(page, source=upload.name, number=number)


def _available(model: Path | None) -> dict[str, list[str]]:
    if model:
        reader = load_reader(model=model)
        return {reader.lang: [reader.method]}
    return {
        lang: methods
        for lang in ALPHABETS
        if (methods := [m for m in METHODS if _bundled(lang, m)])
    }


def _bundled(lang: str, method: str) -> bool:
    try:
        return bundled_model(lang, method).exists()
    except UsageError:
        return False
