"""`cursive.train`: make a model file from transcribed lines, from font files, or from both."""

from __future__ import annotations

import os
import tempfile
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from cursive import modelfile
from cursive.errors import InputError, OutputError, UsageError
from cursive.evaluation import Evaluation
from cursive.importing.staging import Lines, Place, Staged
from cursive.learned.model import save
from cursive.learned.reader import LearnedReader
from cursive.readers import AUTO, DEFAULT_LANG, load_reader
from cursive.script.alphabet import alphabet_of
from cursive.training import checkpoint as checkpoints
from hamnet.console import Warn, to_stderr

AVERAGING = ("paper", "classic")


@dataclass(frozen=True)
class Training:
    """What came of training. `model` is the file that was written.

    The learned method gives the `lines` it trained on and its `new_characters`, and the error
    `before` and `after` on lines that it set aside, if there were enough. The others give the
    number of their `prototypes`, and the `missing_letters` of which they had no sample.
    """

    model: Path
    lines: int = 0
    new_characters: str = ""
    before: Evaluation | None = None
    after: Evaluation | None = None
    prototypes: int = 0
    missing_letters: str = ""


def train(
    lines: Lines = (),
    out: Place | None = None,
    lang: str | None = None,
    *,
    fonts: Place | Iterable[Place] = (),
    method: str | None = None,
    model: Place | None = None,
    steps: int | None = None,
    seed: int = 0,
    warn: Warn = to_stderr,
    progress: Callable[[int, int], None] = lambda done, total: None,
    resume: bool = False,
    jobs: int | None = None,
) -> Training:
    """Write the model file `out`. The options are those of `cursive train`.

    `lines` is a folder of lines, or of ALTO or PAGE XML with its images, or one such XML file, or
    any number of these and of (image, text) pairs. `warn` hears of each line that is left out,
    and of a long or resumed training, and `progress` of each step.

    >>> train("lines", out="book.model", lang="ar").after.cer  # doctest: +SKIP
    """
    lines = [lines] if isinstance(lines, str | os.PathLike) else list(lines)
    files = [Path(font) for font in ([fonts] if isinstance(fonts, str | os.PathLike) else fonts)]
    base = Path(model) if model else None
    if method in AVERAGING and base and not lines:
        raise UsageError(f"with --method {method}, --model only aligns lines. Leave it out.")
    if not lines and not files:
        raise UsageError("there is nothing to learn from. Give a folder of lines, or --font FILE.")
    if out is None:
        raise UsageError("there is nowhere to write the model. Give --out the name of a file.")
    if any(count is not None and count < 1 for count in (steps, jobs)) or seed < 0:
        raise UsageError("--steps and --jobs must be at least 1, and --seed at least 0.")
    out = Path(out)
    _check_destination(out, [*files, *([base] if base else [])])
    undecided = lang in (None, AUTO) and not base and method not in AVERAGING
    if method not in AVERAGING:
        lang = load_reader(lang, method or "learned", base).lang
    elif base:
        lang = load_reader(lang, model=base).lang
    lang = alphabet_of(DEFAULT_LANG if lang in (None, AUTO) else lang).lang

    with tempfile.TemporaryDirectory() as scratch:
        staged = Staged(lines, Path(scratch), lambda why: warn(f"Skipped {why}"))
        if lines and not staged.all_folders:
            raise InputError(f"{staged.name}: no usable lines.")
        if undecided:
            from cursive.training.transcribed import language_of

            lang = language_of(staged.all_folders)
        pages = tuple(str(path.with_suffix("")) + "." for path in staged.page_images)

        def skip(why: str) -> None:
            if not why.startswith(pages):  # A page beside single lines was taken from its XML.
                warn(f"Skipped {staged.renamed(why)}")

        try:
            if method in AVERAGING:
                return _average(staged.all_folders, files, lang, method, base, out, skip)
            from cursive.training.adapt import adapt

            reader = load_reader(lang, "learned", base)
            assert isinstance(reader, LearnedReader)
            with _checkpoint(out, resume, warn) as checkpoint:
                outcome = adapt(
                    reader.model,
                    staged.all_folders,
                    files,
                    seed,
                    steps,
                    skip,
                    progress,
                    checkpoint=checkpoint,
                    resume=resume,
                    jobs=jobs,
                    note=warn,
                )
                save(outcome.model, out)
            return Training(out, outcome.lines, outcome.new_labels, outcome.before, outcome.after)
        except InputError as error:
            raise InputError(staged.renamed(str(error))) from error


def _average(
    folders: Sequence[Path],
    fonts: Sequence[Path],
    lang: str,
    method: str | None,
    aligner: Path | None,
    out: Path,
    skip: Warn,
) -> Training:
    from cursive.exemplars.gathering import scanned_lines

    lines = scanned_lines(folders, lang, skip, aligner)
    if method == "paper":
        from cursive.paper.training import average_letters

        net = average_letters(fonts, lines, lang)
        model, texts = net.to_file(), [form.text for form in net.classes]
    else:
        from cursive.classic.training import average_shapes

        prototypes = average_shapes(fonts, lines, lang)
        model, texts = prototypes.to_file(), list(prototypes.texts)
    modelfile.save(model, out)
    missing = "".join(letter for letter in alphabet_of(lang).letters if letter not in texts)
    return Training(out, prototypes=len(texts), missing_letters=missing)


@contextmanager
def _checkpoint(out: Path, resume: bool, warn: Warn) -> Iterator[Path]:
    """Where the training of `out` is kept until the block has ended well."""
    path = checkpoints.path_for(out)
    if resume and not path.exists():
        warn(f"{path}: there is no such checkpoint, so training starts from the beginning.")
    elif not resume and checkpoints.is_checkpoint(path):
        warn(f"{path}: an unfinished training will be replaced. To go on with it, give --resume.")
    try:
        yield path
    except KeyboardInterrupt:
        if checkpoints.is_checkpoint(path):
            warn(f"{path} holds the training so far. To go on, add --resume to the same command.")
        raise
    if checkpoints.is_checkpoint(path):
        path.unlink()


def _check_destination(out: Path, inputs: Sequence[Path]) -> None:
    """Refuse now what would otherwise fail, or destroy something, minutes from now."""

    try:
        if out.is_dir():
            raise UsageError(f"{out}: is a folder. Give --out the name of a file.")
        if out.exists():
            if any(path.exists() and out.samefile(path) for path in inputs):
                raise UsageError(f"{out}: is one of the inputs. Give --out another name.")
            if out.stat().st_size and out.suffix != ".model" and not zipfile.is_zipfile(out):
                raise UsageError(f"{out}: exists and is not a model. Give --out another name.")
        folder = next(parent for parent in out.absolute().parents if parent.exists())
    except OSError as error:
        raise OutputError(f"{out}: cannot be written ({error.strerror}).") from error
    if not folder.is_dir() or not os.access(folder, os.W_OK):
        raise OutputError(f"{out}: cannot be written ({folder} is not a writable folder).")
