"""The Hamming net, MAXNET, and measures on bit vectors and bitmaps."""
