"""Handwritten characters, one at a time, by several methods behind one interface."""
