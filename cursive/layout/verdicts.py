"""The released home of what is now in `cursive.layout.turning` and `cursive.doubt`."""

from cursive.doubt import confidence, without_junk
from cursive.layout.turning import better_angle

__all__ = ["better_angle", "confidence", "without_junk"]
