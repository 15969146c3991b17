"""From the files people have to pages.

>>> with open_source("book.pdf") as book:  # doctest: +SKIP
...     greys = [book.scan(number).grey() for number in book.numbers()]
"""

from cursive.sources.folders import list_images
from cursive.sources.opening import load_image, open_source

__all__ = ["list_images", "load_image", "open_source"]
