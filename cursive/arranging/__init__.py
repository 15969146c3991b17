"""From the runs of text on a page to its blocks, in reading order. No pixel is looked at."""

from cursive.arranging.page import arrange

__all__ = ["arrange"]
