"""Use an OxiDD manager without risking the process.

OxiDD aborts when it cannot get memory, and by default reserves a gigabyte of stack for each thread.
Its operations recurse on the stack of the thread that calls them.
"""

import mmap
import os
import threading
from collections.abc import Callable
from typing import TypeVar

from senproof.runtime.threads import STACK, interruptible

__all__ = ["open_manager"]

Manager = TypeVar("Manager")
Answer = TypeVar("Answer")

_STACK_SETTING = "OXIDD_STACK_SIZE"
_STACK_PER_VARIABLE = 1 << 10  # an operation recurses once for each level
_SHALLOW = 100  # variables, for which any stack will do
_BYTES_PER_NODE = 32  # 16 in the store, and the rest in the levels' hash tables as they grow
_BYTES_PER_CACHE_ENTRY = 20
_SPARE = 32 << 20

_opening = threading.Lock()


def open_manager(
    kind: Callable[[int, int, int], Manager],
    nodes: int,
    cache: int,
    *,
    variables: int,
    threads: int = 1,
) -> Manager:
    """`kind(nodes, cache, threads)`, such as a BDDManager, with stacks for so many variables.

    Raises MemoryError if the process may not have that much memory. A smaller manager may fit.
    """
    stack = _stack(variables)
    entries = 1 << max(cache - 1, 0).bit_length()  # OxiDD rounds up to a power of two
    size = _BYTES_PER_NODE * nodes + _BYTES_PER_CACHE_ENTRY * entries + threads * stack + _SPARE
    with _opening:
        try:
            mmap.mmap(-1, size).close()  # reserves addresses, and touches no page
        except (OSError, OverflowError):
            raise MemoryError(
                f"a decision diagram of {nodes:,} nodes needs {size >> 20:,} MB, "
                "which this process may not have"
            ) from None
        if _STACK_SETTING in os.environ:
            return kind(nodes, cache, threads)
        os.environ[_STACK_SETTING] = str(stack)
        try:
            return kind(nodes, cache, threads)
        finally:
            del os.environ[_STACK_SETTING]


def operating(
    job: Callable[[threading.Event], Answer], variables: int, *, brief: bool = False
) -> Answer:
    """`interruptible(job)`, on a stack for operations on diagrams of so many variables."""
    if brief and variables <= _SHALLOW:
        return job(threading.Event())
    return interruptible(job, _stack(variables))


def _stack(variables: int) -> int:
    return STACK + (_STACK_PER_VARIABLE * variables >> 20 << 20)  # macOS wants whole pages
