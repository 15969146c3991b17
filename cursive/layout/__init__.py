"""From a scanned page to its line images in reading order."""
