"""The paper's reader, step for step: blank rows, blank columns, and one letter at a time."""
