"""The one way that files are written: whole or not at all, and never over somebody's work.

A ledger for each folder holds a checksum of every file that we wrote there. A file in the
way is replaced only if the ledger vouches for it. Any other is first moved to NAME.~1~, so a
ledger that is lost or damaged costs a needless backup and nothing else.
"""

import errno
import hashlib
import os
import re
import secrets
import stat
import unicodedata
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from hamnet.console import Warn, to_stderr
from hamnet.records import Records

FORMAT_VERSION = 1
BLOCK_BYTES = 2**16


class _Written(NamedTuple):
    """`sha256` holds two checksums while one file of ours gives way to the next."""

    name: str
    origin: str
    sha256: list[str]
    version: list[int]


class Draft:
    """A hidden file, whose `stream` is written before it takes the place of `path`."""

    def __init__(self, path: Path, origin: str) -> None:
        self.path, self.origin = path, origin
        self.hidden = path.with_name(f".{secrets.token_hex(8)}.part")
        self.stream: BinaryIO = self.hidden.open("xb")

    def sync(self) -> None:
        """Wait until the disk has it. Any thread may do so."""
        with self.stream:
            self.stream.flush()
            os.fsync(self.stream.fileno())

    def discard(self) -> None:
        """Remove it, unless it has taken its place."""
        with suppress(OSError):
            self.stream.close()
        with suppress(OSError):
            self.hidden.unlink()


class Ledger:
    """Writes the files of one folder, and tells `warn` of each file that it moves aside.

    The ledger is kept at `path`, or else in the user's cache, which leaves `folder` uncluttered.
    """

    def __init__(self, folder: Path, warn: Warn = to_stderr, path: Path | None = None) -> None:
        self._folder, self._warn = folder, warn
        self._records = Records(path or _in_cache(folder))
        self._written: dict[str, dict[str, _Written]] = {}
        self._usable = False

    @contextmanager
    def replacing(self, name: str, origin: str = "") -> Iterator[BinaryIO]:
        """Open a stream whose bytes become `name` only if the block ends without an exception.

        `origin` stands for what the file is made from: a result of another origin is kept too.
        """
        draft = self.draft(name, origin)
        try:
            yield draft.stream
            draft.sync()
            self.put(draft)
        finally:
            draft.discard()

    def draft(self, name: str, origin: str = "") -> Draft:
        """The first step of `replacing`, for a caller that takes the others in its own time."""
        _refuse_all_but_files(path := self._folder / name)
        with suppress(FileNotFoundError, NotADirectoryError):
            return Draft(path, origin)
        self._folder.mkdir(parents=True, exist_ok=True)
        return Draft(path, origin)

    def put(self, draft: Draft) -> None:
        """Give a draft that has been synced its name."""
        hidden = draft.hidden
        new = _Written(draft.path.name, draft.origin, [_checksum(hidden)], _version(hidden))
        with self._held():
            self._put(hidden, draft.path, new)

    def origin_of(self, name: str) -> str | None:
        """The origin of a file that is as we wrote it, trusting its size and time of change."""
        path = self._folder / name
        if self._records.path.exists():
            with self._held(), suppress(OSError):
                for written in self._about(path):
                    if written.version == _version(path) or _found(path) in written.sha256:
                        return written.origin
        return None

    def _put(self, draft: Path, path: Path, new: _Written) -> None:
        _refuse_all_but_files(path)
        found = _found(path)
        earlier = [written for written in self._about(path) if found in written.sha256]
        if found and any(written.origin == new.origin for written in earlier):
            # Noted first, so that a kill on either side of the renaming leaves a file we know.
            self._note(new._replace(sha256=[*new.sha256, found]))
            draft.replace(path)
            self._note(new)
        elif found not in new.sha256:  # If it says the same, it stays, and stays its owner's.
            if os.path.lexists(path):
                backup = _next_backup(path)
                path.rename(backup)
                self._warn(f"{path}: {self._why_kept(path, earlier)}, so it is now {backup.name}.")
            self._note(new)
            draft.replace(path)

    def _why_kept(self, path: Path, earlier: list[_Written]) -> str:
        if earlier:
            return "the file that was here is the result of another input"
        if path.name in self._written.get(folded(path.name), {}):
            return "the file that was here has changed since it was written"
        return "a file was here that may be your own"

    def _about(self, path: Path) -> Iterator[_Written]:
        """What is noted under the name of `path`, or under one that this disk takes for it."""
        for name, written in self._written.get(folded(path.name), {}).items():
            with suppress(OSError):
                if name == path.name or path.samefile(self._folder / name):
                    yield written

    @contextmanager
    def _held(self) -> Iterator[None]:
        with ExitStack() as stack:
            try:
                if not self._usable:
                    self._records.path.parent.mkdir(parents=True, exist_ok=True)
                records, self._usable = stack.enter_context(self._records.held()), True
            except OSError:  # It may be another user's. Then nothing is vouched for.
                records, self._usable, self._written = [], False, {}
            for written in filter(None, map(_parse, records)):
                self._written.setdefault(folded(written.name), {})[written.name] = written
            yield

    def _note(self, written: _Written) -> None:
        if self._usable:
            with suppress(OSError):  # The file matters more than the record of it.
                self._records.add({"format": FORMAT_VERSION, **written._asdict()})


def folded(name: str) -> str:
    """One spelling for all the names that some file system takes for one."""
    return unicodedata.normalize("NFC", name).casefold()


def _in_cache(folder: Path) -> Path:
    from platformdirs import user_cache_path

    name = hashlib.sha256(os.fsencode(os.path.realpath(folder))).hexdigest()[:32]
    with suppress(RuntimeError, OSError):
        if (cache := user_cache_path("hamnet", appauthor=False)).is_absolute():
            return cache / "written" / name
    return folder / ".hamnet-ledger"  # This user has no home.


def _parse(record: dict[str, Any]) -> _Written | None:
    match record:
        case {"name": str(name), "origin": str(origin), "sha256": [*sums], "version": [*version]}:
            if record.get("format") == FORMAT_VERSION:
                return _Written(name, origin, list(map(str, sums)), version)
    return None


def _refuse_all_but_files(path: Path) -> None:
    try:
        mode = path.stat().st_mode
    except OSError:  # If more is wrong than that it is absent, writing will tell.
        return
    if stat.S_ISDIR(mode):
        raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR))
    if not stat.S_ISREG(mode):
        raise OSError(errno.EEXIST, "a device or a pipe has this name")


def _found(path: Path) -> str | None:
    """The checksum of a plain file that can be read, and that nobody is writing to just now."""
    with suppress(OSError):
        if stat.S_ISREG(path.lstat().st_mode):
            before, checksum = _version(path), _checksum(path)
            return checksum if _version(path) == before else None
    return None


def _checksum(path: Path) -> str:
    checksum = hashlib.sha256()
    with path.open("rb", 0) as stream:
        while block := stream.read(BLOCK_BYTES):
            checksum.update(block)
    return checksum.hexdigest()


def _version(path: Path) -> list[int]:
    status = path.lstat()
    return [status.st_size, status.st_mtime_ns]


def _next_backup(path: Path) -> Path:
    """One more than the highest number in use, as `cp --backup=numbered` counts."""
    pattern = re.compile(re.escape(folded(path.name)) + r"\.~([0-9]+)~")
    names = os.listdir(path.parent)  # noqa: PTH208 (a Path for each name takes five times as long)
    used = (pattern.fullmatch(folded(name)) for name in names if name.endswith("~"))
    number = max((int(match[1]) for match in used if match), default=0) + 1
    return path.with_name(f"{path.name}.~{number}~")
