"""The pages of an unfinished book, kept in the output folder for a later run to resume from.

Each page is a zip of what its worker rendered, so a resumed book is put together from the very
bytes that an unbroken run would have used. A page that is lost or damaged is only read again.
"""

import io
import json
import re
import zipfile
from contextlib import suppress
from functools import cache, cached_property
from pathlib import Path

import cursive
from cursive.batch import identity
from cursive.batch.inputs import Input
from cursive.batch.job import Job
from cursive.batch.tasks import Result
from cursive.modelfile import BUNDLED
from hamnet.files import folded

FOLDER_PREFIX = ".cursive-pages-"
FORMAT_VERSION = 1
NAMELESS_FORMATS = {"txt", "pdf"}  # Their files do not hold the input's name.
_PAGE = re.compile(r"([0-9a-f]{16})-([0-9]+)")


class Checkpoint:
    def __init__(self, out: Path, stem: str, item: Input, job: Job) -> None:
        self._folder = out / (FOLDER_PREFIX + identity.digest(folded(stem)))
        self._item, self._job = item, job
        self._begun = False

    def numbers(self) -> set[int]:
        """The pages that were saved from this same input, with these options."""
        return {int(page[2]) for page in self._pages() if page[1] == self._key}

    def save(self, number: int, result: Result) -> None:
        """A page that cannot be saved costs only its second reading."""
        if not self._begun:
            self._begun = True
            self._remove(keep=self._key)
            with suppress(OSError):
                self._folder.mkdir(exist_ok=True)
        header = {"format": FORMAT_VERSION, "warnings": result.warnings}
        members = result.parts | ({"overlay": result.overlay} if result.overlay else {})
        with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:  # On disk it would seek.
            archive.writestr("header.json", json.dumps(header))
            for name, content in members.items():
                archive.writestr(name, content)
        with suppress(OSError):
            (path := self._path(number)).unlink(missing_ok=True)
            with path.open("xb") as stream:
                stream.write(packed.getbuffer())

    def load(self, number: int) -> Result | None:
        # Zip and JSON each fail in ways of their own.
        with suppress(Exception), zipfile.ZipFile(self._path(number)) as archive:
            return Result(
                {name: archive.read(name) for name in self._job.formats},
                archive.read("overlay") if self._job.overlay else None,
                warnings=tuple(json.loads(archive.read("header.json"))["warnings"]),
            )
        return None

    def clear(self) -> None:
        self._remove(keep=None)
        with suppress(OSError):
            self._folder.rmdir()

    @cached_property
    def _key(self) -> str:
        path = self._item.path
        name = None if NAMELESS_FORMATS.issuperset(self._job.formats) else self._item.name
        known_by = identity.stamp(self._job, path), identity.fingerprint(path), name
        return identity.digest(FORMAT_VERSION, _installation(), *known_by)

    def _path(self, number: int) -> Path:
        return self._folder / f"{self._key}-{number}"

    def _pages(self) -> list[re.Match[str]]:
        with suppress(OSError):
            return [page for path in self._folder.iterdir() if (page := _PAGE.fullmatch(path.name))]
        return []

    def _remove(self, keep: str | None) -> None:
        for page in self._pages():
            if page[1] != keep:
                with suppress(OSError):
                    (self._folder / page[0]).unlink()


@cache
def _installation() -> str:
    """Changes with an upgrade: pages of two releases may not fit in one document."""
    files = [Path(cursive.__file__), *sorted(BUNDLED.glob("*"))]
    return identity.digest(*map(identity.version, files))
