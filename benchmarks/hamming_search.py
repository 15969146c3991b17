"""Time HammingNet.predict beside FAISS's IndexBinaryFlat on one thread, and measure its memory.

pip install faiss-cpu
python benchmarks/hamming_search.py
"""

import argparse
import statistics
import time
import tracemalloc
from collections.abc import Callable

import faiss
import numpy as np

from hamnet import HammingNet


def cpu_seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def peak_bytes(work: Callable[[], object]) -> int:
    """NumPy and Numba both report their arrays to tracemalloc."""
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--prototypes", type=int, default=10_000)
    parser.add_argument("--queries", type=int, default=10_000)
    parser.add_argument("--bits", type=int, default=512, help="a multiple of 8, for FAISS")
    parser.add_argument("--rounds", type=int, default=7)
    options = parser.parse_args()

    rng = np.random.default_rng(0)
    prototypes = rng.integers(2, size=(options.prototypes, options.bits), dtype=bool)
    queries = rng.integers(2, size=(options.queries, options.bits), dtype=bool)
    net = HammingNet().fit(prototypes, np.arange(len(prototypes)))

    # FAISS gets its queries packed beforehand; ours are checked and packed on the clock.
    faiss.omp_set_num_threads(1)
    index = faiss.IndexBinaryFlat(options.bits)
    index.add(np.packbits(prototypes, axis=1))
    packed = np.packbits(queries, axis=1)

    reached = np.count_nonzero(queries != prototypes[net.predict(queries)], axis=1)
    if not np.array_equal(reached, index.search(packed, 1)[0][:, 0]):
        raise SystemExit("HammingNet and FAISS disagree on the least distances.")

    ours, theirs = [], []
    for _ in range(options.rounds):
        ours.append(cpu_seconds(lambda: net.predict(queries)))
        theirs.append(cpu_seconds(lambda: index.search(packed, 1)))
    ratios = np.divide(theirs, ours)
    print(f"{len(prototypes):,} prototypes, {len(queries):,} queries, {options.bits} bits")
    print(f"HammingNet.predict  {statistics.median(ours):.3f} s")
    print(f"FAISS {faiss.__version__:13} {statistics.median(theirs):.3f} s")
    print(f"FAISS / ours        {np.median(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f})")
    print(f"predict's peak      {peak_bytes(lambda: net.predict(queries)) / 1e6:.1f} MB")
    print(f"a table of scores   {len(queries) * len(prototypes) * 2 / 1e6:.1f} MB at 16 bits each")


if __name__ == "__main__":
    main()
