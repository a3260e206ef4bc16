"""The lemma library's register. Each lemma is proved through the kernel when first cited."""

from collections.abc import Callable
from functools import cache, wraps
from typing import ParamSpec

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.propositions import eq, given
from senproof.prover.rules import instance, under
from senproof.terms import PROP, Sort, Term, make, var

P = ParamSpec("P")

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


def lemma_given(*conditions: Term) -> Callable[[Callable[..., Theorem]], Callable[[], Theorem]]:
    """A lemma with conditions. Its proof gets each of them as an assumed theorem."""
    return lambda prove: lemma(wraps(prove)(lambda: under(conditions, prove)))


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
