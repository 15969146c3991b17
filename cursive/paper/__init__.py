"""The reader of the Hamming-net paper, with nothing added.

Read it in the order of the paper's "Implementation procedure": `lines`, `words`, `separation`,
`net` and `reader`. Every number that the paper leaves open is in `choices`.
"""
