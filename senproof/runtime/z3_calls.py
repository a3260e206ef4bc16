"""Run z3 so that the time limit and Ctrl-C both stop it, and neither passes for an answer.

Left to itself, z3 catches Ctrl-C and answers `unknown`. Here it works in a thread of its own, while
the caller waits and can be interrupted.
"""

import os
import queue
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from contextvars import ContextVar
from typing import Any, TypeVar

from senproof.runtime.limits import OutOfTime, check_time, left
from senproof.runtime.threads import start_thread

__all__ = ["NoAnswer", "calls_cut_short", "new_solver", "with_z3"]

Answer = TypeVar("Answer")

_GLANCE_SECONDS = 0.1  # on Windows, a wait is not interrupted
_STOP_TRIES = 25
_IDLE_SECONDS = 0.2  # that a thread waits for another job, which saves starting a new one

_idle: list["queue.SimpleQueue[Callable[[], None]]"] = []  # the inboxes of the waiting threads
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_idle.clear)

# How often a clock stopped z3 in this thread, for a caller that wants to remember a failure.
calls_cut_short = ContextVar("calls_cut_short", default=0)


class NoAnswer(Exception):
    """One call ran past its own allowance of time. Do not remember that: it may not do so again."""


def new_solver(context: Any, rlimit: int, *, logic: str = "") -> Any:
    """A solver that counts its work, and leaves signals alone."""
    import z3

    solver = z3.SolverFor(logic, ctx=context) if logic else z3.SimpleSolver(ctx=context)
    solver.set("rlimit", rlimit, "ctrl_c", False)
    return solver


def with_z3(job: Callable[[Any], Answer], seconds: float = float("inf")) -> Answer:
    """`job(context)` for a fresh z3 context. Raises NoAnswer after `seconds`, or OutOfTime."""
    import z3

    check_time()
    answers: list[Answer] = []
    errors: list[BaseException] = []
    contexts: list[Any] = []
    abandoned = False
    running = threading.Lock()

    def work() -> None:
        try:
            contexts.append(z3.Context())
            if not abandoned:
                answers.append(job(contexts[0]))
        except BaseException as error:
            errors.append(error)
        finally:
            contexts.clear()
            running.release()

    running.acquire()
    end = time.monotonic() + min(seconds, left())
    try:
        _hand_over(work)
        while not running.acquire(timeout=max(0, min(_GLANCE_SECONDS, end - time.monotonic()))):
            if time.monotonic() >= end:
                calls_cut_short.set(calls_cut_short.get() + 1)
                raise OutOfTime if left() <= 0 else NoAnswer
    except BaseException:
        abandoned = True
        for _ in range(_STOP_TRIES):  # z3 forgets an interrupt that comes between two calls
            for context in contexts[:]:
                context.interrupt()
            if answers or errors or running.acquire(timeout=0.02):
                break
        raise
    if errors:
        raise errors.pop()
    return answers[0]


def _hand_over(work: Callable[[], None]) -> None:
    try:
        _idle.pop().put(work)
    except IndexError:
        inbox: queue.SimpleQueue[Callable[[], None]] = queue.SimpleQueue()
        inbox.put(work)
        start_thread(lambda: _serve(inbox))


def _serve(inbox: "queue.SimpleQueue[Callable[[], None]]") -> None:
    while True:
        try:
            inbox.get(timeout=_IDLE_SECONDS)()
            _idle.append(inbox)
        except queue.Empty:
            with suppress(ValueError):  # a caller has just taken the inbox, and is about to fill it
                _idle.remove(inbox)
                return
