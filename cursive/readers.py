"""Choose and load the reader for a language, a method or a model file."""

from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from cursive import modelfile
from cursive.document import LineReader
from cursive.errors import ModelError, UsageError
from cursive.script.alphabet import alphabet_of

METHODS = ("learned", "classic", "paper")
AUTO = "auto"
DEFAULT_LANG = "fa"  # when in doubt, and for a method that cannot tell


def load_reader(
    lang: str | None = None,
    method: str | None = None,
    model: Path | None = None,
    vowels: bool = False,
) -> LineReader:
    """The reader in `model`, or else the bundled one. None is the model's own, or the default.

    If `lang` is None or "auto", the bundled learned reader decides it for each page.
    """
    lang = None if lang == AUTO else lang
    if lang is not None:
        alphabet_of(lang)
    if method is not None and method not in METHODS:
        raise UsageError(f"there is no method {method!r}. Give --method {'|'.join(METHODS)}.")
    path = Path(model) if model else bundled_model(lang or DEFAULT_LANG, method or METHODS[0])
    try:
        status = path.stat()
    except OSError as error:
        raise ModelError(f"{path}: the model cannot be opened ({error.strerror}).") from error
    reader = _load(path, (status.st_ino, status.st_mtime_ns, status.st_size))
    for flag, asked, own in ("--lang", lang, reader.lang), ("--method", method, reader.method):
        if asked not in (None, own):
            raise UsageError(
                f"{path}: the model is for {flag} {own}, not {asked}. Leave {flag} out."
            )
    return _with_options(reader, path, vowels, auto=lang is None and not model)


def _with_options(reader: LineReader, path: Path, vowels: bool, auto: bool) -> LineReader:
    if reader.method == "learned":
        from cursive.learned.reader import LearnedReader

        if isinstance(reader, LearnedReader) and reader.model.network.marks:
            return replace(reader, vowels=vowels, auto=auto)
    if vowels:
        raise UsageError(
            f"{path}: this model does not read vowel marks. "
            "Leave --vowels out, or use the bundled learned model or one trained from it."
        )
    return reader


def bundled_model(lang: str, method: str) -> Path:
    """The model file that comes with the package."""
    path = modelfile.BUNDLED / f"{method}-{lang}.model"
    if not path.exists():
        raise UsageError(
            f"no {method} model for {alphabet_of(lang).name} comes with the package. "
            "Give one with --model, or choose another --method."
        )
    return path


@lru_cache(maxsize=4)
def _load(path: Path, version: tuple[int, ...]) -> LineReader:
    """`version` is there to make the cache forget a file that has been trained again."""
    file = modelfile.load(path)
    if file.kind == "learned":
        from cursive.learned.model import from_file
        from cursive.learned.reader import LearnedReader

        return LearnedReader(from_file(file, path))
    if file.kind == "classic":
        from cursive.classic.reader import ClassicReader

        return ClassicReader.from_file(file, path)
    if file.kind == "paper":
        from cursive.paper.net import Net
        from cursive.paper.reader import PaperReader

        return PaperReader(Net.from_file(file, path))
    raise ModelError(
        f"{path}: this is a {file.kind!r} model, which does not read lines. "
        "Give one made by cursive train."
    )
