"""From the files people have to grey pages."""

from cursive.sources.folders import list_images
from cursive.sources.opening import load_image

__all__ = ["list_images", "load_image"]
