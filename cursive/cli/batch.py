"""What `read` and `cut` do to the process before they start a batch."""

import atexit
import gc
import os
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

THREAD_VARIABLES = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
    "OPENCV_FOR_THREADS_NUM",
)


@contextmanager
def batch_process() -> Iterator[None]:
    """Enter before NumPy is imported. Pages run in parallel, so each gets one thread.

    A request to terminate then cleans up as Ctrl-C does.
    """
    os.environ.update(dict.fromkeys(THREAD_VARIABLES, "1"))
    thresholds = gc.get_threshold()
    # Imports make a great many objects and no garbage, and collecting would slow the start.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)  # Nor need they be searched for cycles as the process ends.
    is_main = threading.current_thread() is threading.main_thread()
    usual = signal.signal(signal.SIGTERM, signal.default_int_handler) if is_main else None
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)
        if usual is not None:
            signal.signal(signal.SIGTERM, usual)
