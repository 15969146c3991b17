"""The learned line finder: a small convolutional network maps a page, and lines are cut from it."""
