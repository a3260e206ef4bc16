"""Show on a terminal that long work goes on, and let Ctrl-C end it.

    with progress.working("Solving the tree"):
        for n, module in enumerate(modules):
            progress.note(f"module {n + 1} of {len(modules)}")

After two seconds, one line appears on standard error, and it is erased at the end of the block.
Where standard error is no terminal, nothing is ever written. Print nothing inside the block.
"""

import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import TextIO

from senproof.runtime.threads import interruptible

__all__ = ["interruptible", "note", "working"]

QUIET_SECONDS = 2.0
TICK_SECONDS = 0.25

# The title and the note of each open block, the innermost last.
_blocks: ContextVar[list[list[str]] | None] = ContextVar("blocks", default=None)


@contextmanager
def working(title: str) -> Iterator[None]:
    """Blocks may nest: the line has the innermost title, and the time since the outermost began."""
    if outer := _blocks.get():
        outer.append([title, ""])
        try:
            yield
        finally:
            outer.pop()
        return
    if not _is_terminal(sys.stderr):
        yield
        return
    blocks, over = [[title, ""]], threading.Event()
    ticker = threading.Thread(target=_tick, args=(sys.stderr, blocks, over), daemon=True)
    token = _blocks.set(blocks)
    try:
        with suppress(RuntimeError):  # no room for a thread: the work matters more
            ticker.start()
        yield
    finally:
        over.set()
        _blocks.reset(token)
        if ticker.is_alive():
            ticker.join()


def note(text: str) -> None:
    """Say how far the innermost block has come. Outside any block, it does nothing."""
    if blocks := _blocks.get():
        blocks[-1][1] = text


def _is_terminal(stream: TextIO | None) -> bool:
    try:
        return stream is not None and stream.isatty()
    except ValueError:  # it is closed
        return False


def _tick(stream: TextIO, blocks: list[list[str]], over: threading.Event) -> None:
    start, shown = time.monotonic(), 0
    with suppress(OSError, ValueError):  # the terminal has gone
        while not over.wait(TICK_SECONDS if shown else QUIET_SECONDS):
            text = ": ".join(filter(None, blocks[-1]))
            clock = f" ({time.monotonic() - start:.0f} s)"
            room = (os.get_terminal_size(stream.fileno()).columns or 80) - 1 - len(clock)
            # Only ASCII has a known width, and a line that wraps cannot be erased.
            line = "".join(c if " " <= c <= "~" else "?" for c in text[: max(room, 0)]) + clock
            stream.write(f"\r{line:{shown}}")
            stream.flush()
            shown = len(line)
        if shown:
            stream.write(f"\r{'':{shown}}\r")
            stream.flush()
