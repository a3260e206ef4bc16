"""Tune a process that opens hundreds of solver contexts: the command and its workers, no other."""

import atexit
import ctypes
import gc
import os
import sys
import threading
from contextlib import suppress
from functools import cache

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD, _M_ARENA_MAX = -1, -3, -8


@cache
def keep_freed_memory() -> None:
    """Each z3 context takes 17 MB. glibc would return them and fault them in again for the next."""
    gc.set_threshold(500_000, 20, 100)  # nearly all that is built stays alive to the end
    atexit.register(gc.freeze)
    threading.stack_size(8 << 20)  # or `ulimit -s` would decide
    # numpy would start a thread for each core, which spins for a while and reserves memory.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if sys.platform == "linux":
        with suppress(OSError, AttributeError):
            mallopt = ctypes.CDLL(None).mallopt
            mallopt(_M_TRIM_THRESHOLD, 128 << 20)
            mallopt(_M_MMAP_THRESHOLD, 32 << 20)
            mallopt(_M_ARENA_MAX, 1)  # or each solver thread could keep 17 MB of its own
