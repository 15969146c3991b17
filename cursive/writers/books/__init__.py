"""Formats that reflow: Markdown, Word and EPUB.

`passages` takes the text of one page, `binding` joins the pages into a book, and each format
writes that. So these documents hold a book's text, though not its boxes or pictures, until the end.
"""
