"""Models of format 1, which users have trained and kept, and the reader that they were made for.

Each has maxout layers for one language, scores no marks, and is searched by Numba kernels.
"""
