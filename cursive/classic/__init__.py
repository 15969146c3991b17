"""The improved version of `cursive.paper`: still one Hamming net, and one letter at a time."""
