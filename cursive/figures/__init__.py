"""Pictures of the readers at work.

A `plot_` function draws on the axes it is given, or on new ones, and returns them. A `draw_`
function lays several plots out on an empty figure.
"""
