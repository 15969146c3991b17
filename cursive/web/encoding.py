"""Pictures and runs of MAXNET in the form that the page's scripts show."""

import base64
import io
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from PIL import Image

from cursive.document import Ink
from hamnet.competition import Competition

Json = dict[str, Any]

MAX_PAGE_SIDE = 2000  # pixels
SMALL_PAGE_PIXELS = 500_000


def bitmap_url(ink: ArrayLike) -> str:
    """A data URL for a bitmap, or for shades from 0 (paper) to 1 (ink)."""
    grey = np.round(255 * (1 - np.asarray(ink, np.float32))).astype(np.uint8)
    return _data_url(Image.fromarray(grey), "png")


def page_url(page: Image.Image) -> str:
    """A data URL for a page, no larger than a screen can use."""
    shown = page.convert("RGB" if page.mode == "RGB" else "L")
    shown.thumbnail((MAX_PAGE_SIDE, MAX_PAGE_SIDE))
    return _data_url(shown, "png" if shown.width * shown.height < SMALL_PAGE_PIXELS else "jpeg")


def _data_url(image: Image.Image, kind: str) -> str:
    stream = io.BytesIO()
    image.save(stream, kind)
    return f"data:image/{kind};base64,{base64.b64encode(stream.getvalue()).decode()}"


def contest(
    run: Competition, labels: Sequence[str], prototypes: Ink | None, shown: Sequence[int]
) -> Json:
    """The whole run in summary, with every output of the nodes in `shown`."""
    return {
        "winner": labels[run.winner],
        "outcome": run.outcome,
        "iterations": run.iterations,
        "total": len(labels),
        "active": (run.history > 0).sum(axis=1).tolist(),
        "nodes": [
            {
                "label": labels[node],
                "picture": None if prototypes is None else bitmap_url(prototypes[node]),
                "outputs": run.history[:, node].tolist(),
                "leads": node == run.winner,
            }
            for node in shown
        ],
    }
