"""Teach the `learned` reader from transcribed lines and from fonts."""
