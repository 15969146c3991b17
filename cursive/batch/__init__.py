"""Read many files: plan the pages, have workers read them, and write the results in order.

inputs -> tasks, one a page -> executors or cluster -> outputs, with a journal and checkpoints
"""
