"""Spell the indices that a substitution leaves as a user would: (n + 1) + 1 is n + 2."""

from collections.abc import Callable, Iterator
from functools import lru_cache

from senproof import kernel
from senproof.kernel import Theorem
from senproof.language import index_range
from senproof.prover.linear import linear, written
from senproof.terms import EMPTY, INDEX, Term, make, replace, subterms
from senproof.terms.coercion import as_real
from senproof.walks import pre_order


@lru_cache(maxsize=1 << 14)
def _respelled(term: Term) -> Term:
    match term:
        case Term("add" | "mul") if term.sort is INDEX:
            return written(linear(term))
        case Term("monus", (a, b)):
            gap = linear(a)
            gap.subtract(linear(b))
            return term if +gap and -gap else written(+gap)
        case Term("to_real", (index,)):
            return as_real(index)
        case Term("index_range", (start, stop)):
            return EMPTY if start is stop else index_range(start, stop)
        case Term("union", (a, b)) if a is EMPTY:
            return b
    return term


def _passes(term: Term) -> Iterator[tuple[Term, dict[Term, Term]]]:
    """Each spelling in turn, with the outermost parts that were replaced to reach it."""
    while True:
        changes = {
            p: new for p in subterms(term) if not p.loose and (new := _respelled(p)) is not p
        }
        if not changes:
            return
        outermost = _outermost(term, changes)
        term = replace(term, outermost)
        yield term, outermost


def _outermost(term: Term, changes: dict[Term, Term]) -> dict[Term, Term]:
    reached = pre_order([term], lambda part: () if part in changes else part.args)
    return {part: changes[part] for part in reached if part in changes}


def _equations(changes: dict[Term, Term]) -> list[Theorem]:
    return [kernel.smt(make("eq", old, new)) for old, new in changes.items()]


@lru_cache(maxsize=1 << 12)
def spelled(term: Term) -> Term:
    return [term, *(new for new, _ in _passes(term))][-1]


def spelled_fact(fact: Theorem) -> Theorem:
    for claim, changes in _passes(fact.conclusion):
        fact = kernel.rewrite(fact, claim, *_equations(changes))
    return fact


def as_spelled(claim: Term, prove: Callable[[Term], Theorem]) -> Theorem:
    """The claim, from a proof of it in its plain spelling."""
    passes = list(_passes(claim))
    claims = [claim, *(new for new, _ in passes)]
    theorem = prove(claims.pop())
    for earlier, (_, changes) in zip(reversed(claims), reversed(passes), strict=True):
        theorem = kernel.rewrite(theorem, earlier, *_equations(changes))
    return theorem
