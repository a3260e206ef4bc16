"""Room on Python's stack for recursion over terms as deep as MAX_DEPTH."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from senproof.terms.core import MAX_DEPTH


@contextmanager
def deep_recursion() -> Iterator[None]:
    before = sys.getrecursionlimit()
    sys.setrecursionlimit(max(before, 12 * MAX_DEPTH))
    try:
        yield
    finally:
        sys.setrecursionlimit(before)
