"""Ask z3 which facts a side condition needs, so that the kernel's query holds only those."""

from collections.abc import Sequence
from functools import lru_cache

from senproof.kernel import KernelError
from senproof.kernel.smtlib import Script
from senproof.kernel.solvers import RLIMIT, TIMEOUT_MS
from senproof.terms import Term


def needed(facts: Sequence[Term], goal: Term, *, thorough: bool) -> tuple[int, ...] | None:
    """The positions of facts that imply the goal, or None if z3 does not find that they do.

    Unless `thorough`, z3 only instantiates quantifiers by matching, which fails fast.
    """
    return _needed(tuple(facts), goal, thorough)


@lru_cache(maxsize=4096)
def _needed(facts: tuple[Term, ...], goal: Term, thorough: bool) -> tuple[int, ...] | None:
    script = Script()
    try:
        guarded = [f"(=> fact{n} {script.proposition(fact)})" for n, fact in enumerate(facts)]
        text = script.text([*guarded, f"(not {script.proposition(goal)})"])
    except KernelError:
        return None
    return _core(text, len(facts), thorough)


def _core(text: str, count: int, thorough: bool) -> tuple[int, ...] | None:
    import z3

    context = z3.Context()
    solver = z3.SimpleSolver(ctx=context)
    budget = RLIMIT // (2 if thorough else 6)
    solver.set("rlimit", budget, "timeout", TIMEOUT_MS // 3, "mbqi", thorough)
    solver.from_string("".join(f"(declare-const fact{n} Bool)" for n in range(count)) + text)
    if solver.check([z3.Bool(f"fact{n}", context) for n in range(count)]) != z3.unsat:
        return None
    return tuple(sorted(int(fact.decl().name()[4:]) for fact in solver.unsat_core()))
