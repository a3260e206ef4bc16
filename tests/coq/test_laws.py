"""Coq takes the rules of laws, and refuses what the kernel would make without their conditions."""

import runpy
from contextlib import suppress
from pathlib import Path

from senproof.kernel import KernelError, events, laws, logic, solvers

TESTS = Path(__file__).parents[1]
STEPS = runpy.run_path(str(TESTS / "kernel" / "law_steps.py"))


def test_every_step_and_sample_is_accepted(write_logs, accepted_by_coq):
    theorems = {name.replace("/", "by"): step() for name, step in STEPS["ACCEPT"].items()}
    logs = [*write_logs(theorems), *(TESTS / "logs/format-3/laws").glob("*.json")]
    assert accepted_by_coq(logs) == {log.stem for log in logs}


def test_a_step_that_the_kernel_rejects_is_not_accepted(write_logs, accepted_by_coq, monkeypatch):
    theorems = {"sound": STEPS["ACCEPT"]["conditioning"]()}
    with monkeypatch.context() as patch:
        for module in (events, laws, logic, solvers):
            patch.setattr(module, "require", lambda *_: None)
        for name, step in STEPS["REJECT"].items():
            with suppress(KernelError, TypeError, IndexError, ValueError):
                theorems[name.replace("/", "by")] = step()
    assert len(theorems) > 45
    assert accepted_by_coq(write_logs(theorems)) == {"sound"}
