"""Labelled pictures of characters, from a folder, an .npz file or arrays."""

import os
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cursive.chars.bitmaps import Picture
from cursive.errors import InputError
from cursive.sources import list_images, load_image

LAYOUTS = "Give a folder with a subfolder for each label, or an .npz of images and labels."


@dataclass(frozen=True, eq=False)
class Examples:
    """`source` names the whole set in messages, and `names` each picture."""

    pictures: Sequence[Picture]
    labels: Sequence[str]
    names: Sequence[str]
    source: str


def load_examples(path: str | os.PathLike[str]) -> Examples:
    """Read a folder with a subfolder for each label, or an .npz of `images` and `labels`.

    A folder without subfolders is an alphabet: each image is named after its label, as `A.pbm`.
    """
    path = Path(path)
    if not os.path.exists(path):  # noqa: PTH110 (Path.exists raises for names that are too long)
        raise InputError(f"{path}: no such file or folder. {LAYOUTS}")
    return _from_folder(path) if path.is_dir() else _from_npz(path)


def as_examples(images: Iterable[ArrayLike], labels: ArrayLike, source: str = "images") -> Examples:
    """Check pictures and their labels, which are turned into text."""
    pictures = [as_picture(image, f"{source}, image {i}") for i, image in enumerate(images)]
    given = np.asarray(labels)
    if given.shape != (len(pictures),) or not pictures:
        raise InputError(
            f"{source}: there are {len(pictures)} images, and the labels have shape {given.shape}. "
            "Give one image or more, and one label for each."
        )
    texts = (x.decode(errors="replace") if isinstance(x, bytes) else str(x) for x in given.tolist())
    names = [f"{source}, image {i}" for i in range(len(pictures))]
    return Examples(pictures, [_label(text, source) for text in texts], names, source)


def as_picture(image: ArrayLike, name: str = "image") -> Picture:
    """A bitmap from bool, 0/1 or ±1, where True or 1 is ink; a grey picture from other numbers."""
    array = np.asarray(image)
    if array.ndim != 2 or not array.size or array.dtype.kind not in "biuf":
        raise InputError(
            f"{name}: expected numbers in rows and columns, got {array.dtype} of shape "
            f"{array.shape}. Give each character as a two-dimensional array."
        )
    if array.dtype == np.bool_:
        return array
    if not np.isfinite(array).all():
        raise InputError(f"{name}: some pixels are NaN or infinite. Give finite numbers.")
    if ((array == 0) | (np.abs(array) == 1)).all():
        return np.asarray(array == 1)
    if array.dtype == np.uint8:
        return array
    levels = array.astype(np.float64) - array.min()
    return np.asarray(255 * levels / (levels.max() or 1), np.uint8)


def _from_folder(folder: Path) -> Examples:
    loose = list_images(folder)
    found = []
    for subfolder in sorted(p for p in folder.iterdir() if p.is_dir() and p.name[0] != "."):
        if not (paths := list_images(subfolder)):
            raise InputError(f"{subfolder}: this label has no images. Add some, or remove it.")
        found += [(path, subfolder.name) for path in paths]
    found = found or [(path, path.stem) for path in loose]
    if not found:
        raise InputError(f"{folder}: the folder holds no images. {LAYOUTS}")
    return Examples(
        [as_picture(load_image(path), str(path)) for path, _ in found],
        [_label(text, str(folder)) for _, text in found],
        [str(path) for path, _ in found],
        str(folder),
    )


def _from_npz(path: Path) -> Examples:
    try:
        with path.open("rb") as stream, np.lib.npyio.NpzFile(stream) as archive:
            arrays: dict[str, NDArray[Any]] = {
                name: np.asarray(archive[name]) for name in ("images", "labels") if name in archive
            }
    except Exception as error:  # Zip, zlib and NumPy each fail in ways of their own.
        cause = " ".join(str(error).split())[:120]
        raise InputError(f"{path}: cannot be read as an .npz ({cause}). {LAYOUTS}") from error
    for name in ("images", "labels"):
        if name not in arrays:
            raise InputError(f"{path}: it has no array called {name}. {LAYOUTS}")
    if arrays["images"].ndim != 3:
        raise InputError(
            f"{path}: images has shape {arrays['images'].shape}. Save it as (n, height, width)."
        )
    return as_examples(arrays["images"], arrays["labels"], str(path))


def _label(text: str, source: str) -> str:
    if not text or any(unicodedata.category(c) in ("Cc", "Cs") for c in text):
        raise InputError(f"{source}: the label {text!r} is empty or not printable. Rename it.")
    return unicodedata.normalize("NFC", text)
