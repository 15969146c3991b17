"""Find the images in a folder, in the order in which a person would number them."""

import re
from pathlib import Path

from cursive.errors import InputError

OVERLAY_SUFFIX = ".overlay.png"
IMAGE_SUFFIXES = frozenset(
    {".png", ".jpg", ".jpeg", ".jp2", ".tif", ".tiff", ".bmp", ".gif", ".webp"}
    | {".pbm", ".pgm", ".ppm", ".pnm", ".heic", ".heif", ".hif", ".avif"}
    | {".jpe", ".jfif", ".mpo", ".j2k", ".jpx", ".jpf"}
)
DOCUMENT_SUFFIXES = IMAGE_SUFFIXES | {".pdf", ".djvu", ".djv"}


def natural_key(name: str) -> tuple[list[str | int], str]:
    """Sort `p2` before `P10`: letter case is ignored, and digits of any script count as numbers."""
    parts = re.split(r"(\d+)", name.casefold())
    return [int(part) if index % 2 else part for index, part in enumerate(parts)], name


def list_images(folder: Path, suffixes: frozenset[str] = IMAGE_SUFFIXES) -> list[Path]:
    """The images directly in `folder`, in natural order. Hidden files are left out."""
    return [path for path in _files(folder) if path.suffix.lower() in suffixes]


def list_documents(folder: Path) -> list[Path]:
    """The images and books to read in `folder`, without the overlays of an earlier run."""
    found = list_images(folder, DOCUMENT_SUFFIXES)
    found = [path for path in found if not path.name.endswith(OVERLAY_SUFFIX)]
    if not found:
        raise InputError(
            f"{folder}: no image or PDF in this folder. Subfolders are not searched: name them too."
        )
    return found


def list_left_out(folder: Path) -> list[Path]:
    """The files in `folder` that `list_documents` passes over because of their extension."""
    return [path for path in _files(folder) if path.suffix.lower() not in DOCUMENT_SUFFIXES]


def _files(folder: Path) -> list[Path]:
    try:
        found = [
            path for path in folder.iterdir() if not path.name.startswith(".") and not path.is_dir()
        ]
    except OSError as error:
        raise InputError(f"{folder}: the folder cannot be listed ({error.strerror}).") from error
    return sorted(found, key=lambda path: (natural_key(path.stem), path.suffix))
