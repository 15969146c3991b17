"""Unfinished training, kept on disk so that it can go on after an interruption.

The optimiser's statistics are ten times the size of the weights, and are gathered anew instead.
"""

import hashlib
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from time import monotonic
from typing import NamedTuple

from cursive import modelfile
from cursive.errors import ModelError, UsageError
from cursive.learned.model import FORMAT
from cursive.learned.network import Network

KIND = "unfinished training"
EVERY = 20.0  # seconds


class Progress(NamedTuple):
    """How many steps are `done`, and the indices of the lines that proved not to fit their text."""

    done: int = 0
    misfits: tuple[int, ...] = ()


def path_for(out: Path) -> Path:
    """Where the training of the model `out` keeps its checkpoint."""
    return out.with_name(f"{out.name}.checkpoint")


def is_checkpoint(path: Path) -> bool:
    with suppress(ModelError):
        return path.is_file() and modelfile.load(path).kind == KIND
    return False


class Checkpoint:
    """Of one training of `network`, which `makings` tell from any other. It needs no `path`."""

    def __init__(self, path: Path | None, network: Network, makings: Iterable[bytes]) -> None:
        self._path, self._network, self._saved = path, network, monotonic()
        checksum = hashlib.sha256()
        for part in *makings, *(layer.weights.tobytes() for layer in network.layers):
            checksum.update(hashlib.sha256(part).digest())
        self._identity = checksum.hexdigest()

    def restore(self) -> Progress:
        """Give the network the weights that were saved, if any were."""
        if self._path is None or not self._path.exists():
            return Progress()
        file = modelfile.load(self._path)
        with modelfile.checking(self._path):
            if file.kind == KIND and file.settings["identity"] == self._identity:
                for i, layer in enumerate(self._network.layers):
                    layer.weights[:] = file.arrays[f"layer{i}"]
                return Progress(int(file.settings["done"]), tuple(file.settings["misfits"]))
        raise UsageError(
            f"{self._path}: this was begun with other lines, fonts, options or another model. "
            "Give the same again, or leave --resume out to start anew."
        )

    def note(self, progress: Progress) -> None:
        """Save the network as it is now, unless that was done a moment ago."""
        if self._path is None or monotonic() - self._saved < EVERY:
            return
        weights = {f"layer{i}": layer.weights for i, layer in enumerate(self._network.layers)}
        settings = {"identity": self._identity, **progress._asdict()}
        file = modelfile.ModelFile(KIND, settings, weights, FORMAT)
        modelfile.save(file, self._path, compressed=False)
        self._saved = monotonic()
