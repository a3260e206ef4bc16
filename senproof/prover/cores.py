"""Ask z3 which facts a side condition needs, so that the kernel's query holds only those."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from senproof.kernel import KernelError
from senproof.kernel.smtlib import Script
from senproof.kernel.solvers import MAX_SECONDS, RLIMIT
from senproof.runtime.z3_calls import NoAnswer, new_solver, with_z3
from senproof.terms import Term


def needed(facts: Sequence[Term], goal: Term, *, thorough: bool) -> tuple[int, ...] | None:
    """The positions of facts that imply the goal, or None if z3 does not find that they do.

    Unless `thorough`, z3 only instantiates quantifiers by matching, which fails fast.
    """
    try:
        return _needed(tuple(facts), goal, thorough)
    except NoAnswer:
        return None


@lru_cache(maxsize=4096)
def _needed(facts: tuple[Term, ...], goal: Term, thorough: bool) -> tuple[int, ...] | None:
    script = Script()
    try:
        guarded = [f"(=> fact{n} {script.proposition(fact)})" for n, fact in enumerate(facts)]
        text = script.text([*guarded, f"(not {script.proposition(goal)})"])
    except KernelError:
        return None
    return with_z3(lambda context: _core(context, text, len(facts), thorough), MAX_SECONDS / 3)


def _core(context: Any, text: str, count: int, thorough: bool) -> tuple[int, ...] | None:
    import z3

    solver = new_solver(context, RLIMIT // (2 if thorough else 6))
    solver.set("mbqi", thorough)
    solver.from_string("".join(f"(declare-const fact{n} Bool)" for n in range(count)) + text)
    if solver.check([z3.Bool(f"fact{n}", context) for n in range(count)]) != z3.unsat:
        return None
    return tuple(sorted(int(fact.decl().name()[4:]) for fact in solver.unsat_core()))
