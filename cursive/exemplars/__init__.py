"""Lines in which every letter is named and located, for the methods that average prototypes.

They are drawn in a font, aligned with a transcription, or pasted together from images of letters.
"""
