"""Threads whose stacks do not depend on `ulimit -s`. Native code that overruns one crashes.

Left to itself, a thread gets what the limit says, and 2 MB where there is no limit.
"""

import ctypes
import sys
import threading
from collections.abc import Callable
from contextvars import copy_context
from typing import TypeVar

Answer = TypeVar("Answer")

STACK = 16 << 20
_USUAL_LIMIT = 8_000_000
_GLANCE_SECONDS = 0.1  # on Windows, a wait is not interrupted
_UNWINDING_SECONDS = 5.0

_sizing = threading.Lock()


def start_thread(work: Callable[[], object], stack: int = STACK) -> threading.Thread:
    """A running daemon with a stack of so many bytes. Raises MemoryError."""
    thread = threading.Thread(target=work, daemon=True)
    with _sizing:
        before = threading.stack_size(stack)
        try:
            thread.start()
        except RuntimeError:
            raise MemoryError("there is no room for another thread") from None
        finally:
            threading.stack_size(before)
    return thread


def interruptible(job: Callable[[threading.Event], Answer], stack: int = STACK) -> Answer:
    """`job(abandoned)`, for a job that stays long in native calls which release the GIL.

    Python sees Ctrl-C only between such calls. So the job gets a thread, and the caller waits. If
    the wait is interrupted, `abandoned` is set, and the job should return when it next looks.
    """
    answers: list[Answer] = []
    errors: list[BaseException] = []
    abandoned, done, context = threading.Event(), threading.Event(), copy_context()

    def work() -> None:
        try:
            answers.append(context.run(job, abandoned))
        except BaseException as error:
            errors.append(error)
        finally:
            done.set()

    try:
        start_thread(work, stack)
        while not done.wait(_GLANCE_SECONDS):
            pass
    finally:
        abandoned.set()
    if errors:
        raise errors.pop()
    return answers[0]


def on_usual_stack(job: Callable[[], Answer]) -> Answer:
    """`job()`. Where the main thread's stack is small, in another, to which Ctrl-C is passed on."""
    if sys.platform == "win32":
        return job()
    import resource

    if not 0 <= resource.getrlimit(resource.RLIMIT_STACK)[0] < _USUAL_LIMIT:
        return job()
    threads: list[threading.Thread] = []

    def work(_: threading.Event) -> Answer:
        threads.append(threading.current_thread())
        return job()

    try:
        return interruptible(work)
    except KeyboardInterrupt:
        for thread in filter(threading.Thread.is_alive, threads):
            interrupt = ctypes.py_object(KeyboardInterrupt)
            ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread.ident or 0), interrupt)
            thread.join(_UNWINDING_SECONDS)
        raise
