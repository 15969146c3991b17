"""Searchable PDF: the page's picture under a layer of invisible text."""
