"""A worker process: pickled calls come in on standard input, and their outcomes go out."""

import os
import pickle
import queue
import signal
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import BinaryIO

from senproof.errors import InputError
from senproof.runtime.allocator import keep_freed_memory
from senproof.runtime.threads import on_usual_stack, start_thread


def send(pipe: BinaryIO, data: bytes) -> None:
    pipe.write(len(data).to_bytes(8) + data)
    pipe.flush()


def receive(pipe: BinaryIO) -> bytes:
    """One whole message. Raises EOFError if the other side has gone."""
    size = int.from_bytes(pipe.read(8))
    data = pipe.read(size)
    if not data or len(data) < size:
        raise EOFError
    return data


def serve(modules: Sequence[str]) -> None:
    """Import the modules, say so, and answer calls until the parent goes."""
    keep_freed_memory()
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # what a library prints must not pass for a reply
    calls: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    start_thread(lambda: _listen(requests, calls))

    def answer() -> None:
        for module in modules:
            import_module(module)
        send(replies, b"ready")
        while True:
            send(replies, _outcome(calls.get()))

    on_usual_stack(answer)


def _listen(requests: BinaryIO, calls: "queue.SimpleQueue[bytes]") -> None:
    """The pipe closes however the parent ends, and takes this process and its children along."""
    try:
        while True:
            calls.put(receive(requests))
    finally:
        if sys.platform != "win32" and os.getpgrp() == os.getpid():
            os.killpg(0, signal.SIGKILL)
        os._exit(1)


def _outcome(call: bytes) -> bytes:
    try:
        function, item = pickle.loads(call)
        return pickle.dumps(("returned", function(item)))
    except (InputError, OSError) as error:
        return pickle.dumps(("refused", str(error)))
    except ImportError as error:
        return pickle.dumps(("refused", f"a library cannot be loaded: {error}"))
    except MemoryError:
        return pickle.dumps(("failed", "the worker ran out of memory"))
    except Exception as error:
        place = error.__traceback__
        while place and place.tb_next:
            place = place.tb_next
        where = f" in {place.tb_frame.f_code.co_qualname}" if place else ""
        return pickle.dumps(("failed", f"senproof failed{where} ({type(error).__name__}: {error})"))
