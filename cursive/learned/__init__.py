"""The `learned` reader: normalise a line, score its windows, and search under a language model."""
