"""`cursive serve`: a module for each view. The page in `static` only shows their answers."""
