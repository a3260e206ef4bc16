"""The lemma library's register. Each lemma is proved through the kernel when first cited."""

from collections.abc import Callable
from functools import cache, wraps
from typing import ParamSpec

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.rules import instance
from senproof.terms import EMPTY, INDEX, PROP, SET, Sort, Term, make, substitute, var

P = ParamSpec("P")

T, k = var("T", SET), var("k", INDEX)
LARGER = make("union", T, make("indices", k))

definition = cache(kernel.definition)
axiom = cache(kernel.axiom)


def lemma(prove: Callable[P, Theorem]) -> Callable[P, Theorem]:
    """Name a proof after its function and arguments, and keep it."""
    proved: dict[str, Theorem] = {}

    @wraps(prove)
    def cite(*args: P.args, **kwargs: P.kwargs) -> Theorem:
        name = prove.__name__ + (f"({', '.join(map(str, args))})" if args else "")
        if name not in proved:
            proved[name] = kernel.lemma(name, prove(*args, **kwargs))
        return proved[name]

    return cite


def eq(a: Term, b: Term) -> Term:
    return make("eq", a, b)


def given(conditions: list[Term], claim: Term) -> Term:
    return make("implies", make("and", *conditions), claim)


def detach(implication: Theorem, *facts: Theorem) -> Theorem:
    """Cut off an implication's conditions. One that is not among the facts goes to z3."""
    known = {fact.conclusion: fact for fact in facts}
    conditions = implication.conclusion.args[0].args
    return kernel.cut(implication, *[known.get(c) or kernel.smt(c, *facts) for c in conditions])


def by_induction(
    finiteness: Theorem,
    motive: Term,
    base: Callable[[Term], Theorem],
    step: Callable[[Term, list[Theorem]], Theorem],
    T: Term = T,
    k: Term = k,
) -> Theorem:
    """Prove a motive in T of a finite set S.

    `step` gets its goal, and the facts: T is finite, T ⊆ S, k ∈ S, k ∉ T, and the motive.
    """
    (S,) = finiteness.conclusion.args
    facts = [make("finite", T), make("subset", T, S), make("member", k, S)]
    facts += [make("not", make("member", k, T)), motive]
    empty = base(substitute(motive, {T.data: EMPTY}))
    grown = make("union", T, make("indices", k))
    larger = step(substitute(motive, {T.data: grown}), [kernel.assume(fact) for fact in facts])
    return kernel.induction(finiteness, empty, kernel.discharge(larger, *facts))


@lemma
def cases() -> Theorem:
    c, p = var("c", PROP), var("p", PROP)
    return kernel.smt(given([given([c], p), given([make("not", c)], p)], p))


@lemma
def where_cases(sort: Sort) -> Theorem:
    c, x, a, b = var("c", PROP), var("x", sort), var("a", sort), var("b", sort)
    branches = [given([c], eq(x, a)), given([make("not", c)], eq(x, b))]
    return kernel.smt(given(branches, eq(x, make("where", c, a, b))))


def by_cases(condition: Term, if_true: Theorem, if_false: Theorem) -> Theorem:
    """Join proofs of one claim under a condition and under its negation."""
    return kernel.cut(
        instance(cases(), c=condition, p=if_true.conclusion),
        kernel.discharge(if_true, condition),
        kernel.discharge(if_false, make("not", condition)),
    )
