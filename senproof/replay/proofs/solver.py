"""Ask cvc5 whether a query is unsatisfiable, and remember its answers.

cvc5 runs in a child process, because it cannot always be interrupted, and a crash in it must be
an "unknown" and not the end of the run.
"""

import json
import subprocess
import sys
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from typing import Self

from senproof.errors import InputError
from senproof.replay.proofs.formulas import FALSE
from senproof.replay.proofs.query import Query

SECONDS = 60.0  # a backstop for one query; the budget proper is cvc5's resource limit


class Solver:
    """A context manager. With `check_proofs`, cvc5 also builds and checks a proof of each unsat."""

    def __init__(self, *, check_proofs: bool = False) -> None:
        if find_spec("cvc5") is None:
            raise InputError("replay needs the package cvc5, which is not installed")
        self._check_proofs = check_proofs
        self._answers: dict[Query, str] = {}
        self._child: subprocess.Popen[str] | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._stop()

    def solve(self, query: Query) -> str:
        """The answer "unsat" or "sat", or "unknown" with its cause.

        Raises InputError if cvc5 cannot run at all.
        """
        if query[1] == FALSE:
            return "unsat"
        if query in self._answers:
            return self._answers[query]
        try:
            answer = self._ask(json.dumps([*query, self._check_proofs, SECONDS]))
        except BaseException:  # its answer, if it came late, would pass for that of the next query
            self._stop()
            raise
        if answer in ("sat", "unsat"):  # anything else may be the work of a clock or a signal
            self._answers[query] = answer
        return answer

    def _ask(self, request: str) -> str:
        child = self._child or self._start()
        with suppress(OSError):
            print(request, file=child.stdin, flush=True)
            if child.stdout and (answer := child.stdout.readline().strip()):
                return answer
        self._stop()
        return "unknown (it ran out of time or memory, or crashed)"

    def _start(self) -> "subprocess.Popen[str]":
        """A child that has answered a first query. A checker that cannot run rejects nothing."""
        path = json.dumps([str(entry) for entry in sys.path])
        command = [sys.executable, "-P", str(Path(__file__).with_name("worker.py")), path]
        pipe = subprocess.PIPE
        try:
            child = self._child = subprocess.Popen(
                command, stdin=pipe, stdout=pipe, stderr=subprocess.STDOUT, errors="replace"
            )
        except (OSError, TypeError) as error:
            raise InputError(f"cvc5 cannot start: {error}") from None
        said = ""
        for line in child.stdout or ():
            if line == "ready\n":
                return child
            said = line.strip()[:300] or said
        raise InputError(f"cvc5 cannot start: {said or f'it ended with status {child.wait()}'}")

    def _stop(self) -> None:
        if self._child is not None:
            with suppress(OSError), self._child as child:
                child.kill()
            self._child = None
