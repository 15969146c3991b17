"""Draw text from font files and make it look scanned. Needs the `train` extra."""
