"""`cursive proof`: correct a book in the browser, teach the reader from it, and export it.

What the machine read and what a person changed are kept apart, in `readings` and in `edits`.
`book` lays the one over the other, so reading a page again cannot touch a correction.
"""
