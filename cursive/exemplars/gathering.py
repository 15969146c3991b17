"""Take exemplars from the folders that a user gives, of either kind."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from cursive.errors import InputError
from cursive.exemplars.aligned import align_lines
from cursive.exemplars.labelled import LabelledLine
from cursive.exemplars.pasted import class_folders, paste_lines
from cursive.readers import load_reader
from cursive.script.alphabet import alphabet_of


def scanned_lines(
    folders: Sequence[Path], lang: str, skip: Callable[[str], None], aligner: Path | None = None
) -> Iterator[LabelledLine]:
    """The lines of each folder of transcribed lines, or of subfolders of letters.

    The model `aligner`, or else the bundled learned one, locates the letters of transcribed lines.
    """
    for folder in folders:
        if not folder.is_dir():
            raise InputError(f"{folder}: not a folder. Give one of lines, or of letters' folders.")
        if classes := class_folders(folder):
            lines = paste_lines(classes, alphabet_of(lang), skip)
        else:
            lines = align_lines(folder, load_reader(lang, model=aligner), skip)
        count = 0
        for line in lines:
            count += len(line.letters)
            yield line
        if not count:
            raise InputError(
                f"{folder}: nothing in it can be learned from. Give NAME.png lines with "
                "NAME.gt.txt, or a subfolder of images for each letter."
            )
