"""Find the images in a folder, in the order in which a person would number them."""

import re
from pathlib import Path

from cursive.errors import InputError

IMAGE_SUFFIXES = frozenset(
    {".png", ".jpg", ".jpeg", ".jp2", ".tif", ".tiff", ".bmp", ".gif", ".webp"}
    | {".pbm", ".pgm", ".ppm", ".pnm"}
)


def natural_key(name: str) -> tuple[list[str | int], str]:
    """Sort `p2` before `P10`: letter case is ignored, and digits of any script count as numbers."""
    parts = re.split(r"(\d+)", name.casefold())
    return [int(part) if index % 2 else part for index, part in enumerate(parts)], name


def list_images(folder: Path, suffixes: frozenset[str] = IMAGE_SUFFIXES) -> list[Path]:
    """The images directly in `folder`, in natural order. Hidden files are left out."""
    try:
        found = [
            path
            for path in folder.iterdir()
            if path.suffix.lower() in suffixes
            and not path.name.startswith(".")
            and not path.is_dir()
        ]
    except OSError as error:
        raise InputError(f"{folder}: the folder cannot be listed ({error.strerror}).") from error
    return sorted(found, key=lambda path: (natural_key(path.stem), path.suffix))
