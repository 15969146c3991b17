"""Bring transcribed lines of every kind into one form: folders of NAME.png and NAME.gt.txt."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable
from itertools import count
from pathlib import Path

from PIL import Image

from cursive.errors import InputError
from cursive.files import writing
from cursive.importing.exports import TRUTH_SUFFIX, Exports, Sample, xml_files
from cursive.limits import Limits
from cursive.sources.opening import Readable, open_source

Place = str | os.PathLike[str]
Lines = Place | Iterable[Place | tuple[Readable, str]]
"""A folder or an XML file, or any number of these and of (image, text) pairs."""


class Staged:
    """`folders` are the user's own, and `scratch` holds the lines that were not files.

    `missed` are the texts whose image could not be had, of which `fail` has been told.
    """

    def __init__(
        self,
        lines: Lines,
        scratch: Path,
        fail: Callable[[str], None],
        password: str | None = None,
        limits: Limits | None = None,
    ) -> None:
        self.scratch, self._fail, self._limits = scratch, fail, limits
        self.folders: list[Path] = []
        self.missed: list[str] = []
        self._names: dict[str, str] = {}  # By the stem in `scratch`.
        self._given: list[str] = []
        self._exports = Exports(fail, password, limits)
        for place, item in enumerate([lines] if isinstance(lines, str | os.PathLike) else lines, 1):
            if isinstance(item, str | os.PathLike):
                self._add_path(Path(item))
            else:
                self._add_pair(place, *item)

    @property
    def name(self) -> str:
        """What a message calls all the lines."""
        return ", ".join(self._given) or "the lines given"

    @property
    def all_folders(self) -> list[Path]:
        return self.folders + [self.scratch] * bool(self._names)

    @property
    def page_images(self) -> set[Path]:
        """The images that have their transcription in XML."""
        return self._exports.images

    def renamed(self, message: str) -> str:
        """`message`, with each file in `scratch` called by the line that it holds."""
        file = re.escape(f"{self.scratch}{os.sep}") + r"(.+?)\.(?:png|gt\.txt)(?=:)"
        message = re.sub(file, lambda found: self._names.get(found[1], found[0]), message)
        return message.replace(str(self.scratch), self.name)

    def _add_path(self, path: Path) -> None:
        self._given.append(str(path))
        if path.is_dir():
            files = xml_files(path)
        elif path.suffix.lower() == ".xml" and path.exists():
            files = [path]
        else:
            raise InputError(
                f"{path}: not a folder. Give one of NAME.png and NAME.gt.txt files, "
                "or of ALTO or PAGE XML with its images."
            )
        before = len(self._names), len(self.missed), len(self.page_images)
        for file in files:
            for sample in self._exports.samples(file):
                self._add(sample)
        is_export = before != (len(self._names), len(self.missed), len(self.page_images))
        if path.is_dir() and (not is_export or any(path.glob(f"[!.]*{TRUTH_SUFFIX}"))):
            self.folders.append(path)

    def _add_pair(self, place: int, image: Readable, text: str) -> None:
        name, grey = f"line {place}", None
        try:
            with open_source(image, None, self._limits, name) as source:
                grey = source.scan(1).grey()
        except InputError as error:
            self._fail(str(error))
        self._add(Sample(name, f"line-{place:04}", grey, text))

    def _add(self, sample: Sample) -> None:
        if sample.image is None:
            self.missed.append(sample.text)
            return
        stems = (sample.stem.lstrip(".") + f"-{n}" * (n > 1) for n in count(1))
        stem = next(stem for stem in stems if not (self.scratch / f"{stem}.png").exists())
        self._names[stem] = sample.name
        with writing(self.scratch):
            Image.fromarray(sample.image).save(self.scratch / f"{stem}.png", compress_level=1)
            (self.scratch / (stem + TRUTH_SUFFIX)).write_text(sample.text, "utf-8", "replace")
