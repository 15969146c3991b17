"""`cursive serve`: a module for each view of the page in `static`, which only shows their answers."""
