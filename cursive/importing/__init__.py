"""Other tools' ground truth: ALTO and PAGE XML with their images, cut into transcribed lines."""
