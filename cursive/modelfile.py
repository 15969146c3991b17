"""The container of every model: a zip of one JSON header and plain arrays, with no pickle."""

import json
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cursive.errors import ModelError
from cursive.files import replacing

FORMAT_VERSION = 2
HEADER = "header.json"
MAX_UNPACKED_BYTES = 2**30
BUNDLED = Path(__file__).parent / "models"


@dataclass(frozen=True)
class ModelFile:
    """`kind` says who can use it; `settings` is JSON; `arrays` hold numbers only.

    `format` is the oldest that can hold it, so that older releases open all that they can.
    """

    kind: str
    settings: Mapping[str, Any]
    arrays: Mapping[str, NDArray[Any]]
    format: int = 1


def save(model: ModelFile, path: Path, compressed: bool = True) -> None:
    """Write `model` atomically. The same model always gives the same bytes.

    What every run loads is better not `compressed`: inflating it takes longer than the disk.
    """
    header = {"format": model.format, "kind": model.kind, "settings": dict(model.settings)}

    def entry(name: str) -> zipfile.ZipInfo:
        info = zipfile.ZipInfo(name)
        info.compress_type = zipfile.ZIP_DEFLATED if compressed else zipfile.ZIP_STORED
        return info

    with replacing(path) as stream, zipfile.ZipFile(stream, "w") as archive:
        archive.writestr(entry(HEADER), json.dumps(header, ensure_ascii=False, indent=1))
        for name, array in model.arrays.items():
            with archive.open(entry(f"{name}.npy"), "w") as member:
                np.lib.format.write_array(member, array, allow_pickle=False)


def load(path: Path) -> ModelFile:
    """Read a model file, or raise a ModelError that says what is wrong with it."""
    try:
        stream = path.open("rb")
    except OSError as error:
        raise ModelError(f"{path}: the model cannot be opened ({error.strerror}).") from error
    with stream, checking(path), zipfile.ZipFile(stream) as archive:
        if sum(info.file_size for info in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise ValueError("it unpacks to more than 1 GiB")
        header = json.loads(archive.read(HEADER))
        if header["format"] > FORMAT_VERSION:
            raise ModelError(
                f"{path}: the model has format {header['format']}, and this release reads up to "
                f"{FORMAT_VERSION}. Upgrade hamnet to use it."
            )
        arrays = {}
        for name in archive.namelist():
            if name.endswith(".npy"):
                with archive.open(name) as member:
                    arrays[name[:-4]] = np.lib.format.read_array(member, allow_pickle=False)
                    member.read()  # The checksum is compared at the end of the member.
        return ModelFile(str(header["kind"]), dict(header["settings"]), arrays, header["format"])


@contextmanager
def checking(path: Path) -> Iterator[None]:
    """Report whatever goes wrong while a model is taken from `path` as damage to that file."""
    try:
        yield
    except ModelError:
        raise
    except Exception as error:  # Zip, zlib, JSON and NumPy each fail in ways of their own.
        cause = " ".join(str(error).split())[:120] or type(error).__name__
        raise ModelError(
            f"{path}: not a model file, or a damaged one ({cause}). Copy or train it again."
        ) from error
