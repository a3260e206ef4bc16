"""Products and powers of indices: their normal form, and what z3 is told about them."""

from collections import Counter
from collections.abc import Iterator
from functools import lru_cache, reduce
from itertools import count, product

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.arithmetic.algebra import in_order
from senproof.prover.context import Context
from senproof.prover.conversions import Form
from senproof.prover.equations import Equation, result, right
from senproof.prover.lemmas import definition
from senproof.prover.lemmas import index_lemmas as laws
from senproof.prover.lemmas.index_lemmas import index_mul
from senproof.prover.linear import Linear, linear, written
from senproof.prover.notation import NOUGHT, to_real
from senproof.prover.propositions import NONLINEAR, eq, multiplies_indices
from senproof.prover.rules import instance, smt
from senproof.terms import BINDERS, INDEX, Term, apply, var

MAX_TERMS = 6  # whose pairs z3 is told about
MAX_PEELED = 64  # the largest number in an exponent that is taken out

Scope = tuple[tuple[Term, Term], ...]  # the variables of binders, each with its set


@lru_cache(maxsize=1024)
def _step(term: Term) -> Equation:
    """A product is multiplied out, and a power gives up the number in its exponent."""
    if term.op == "index_mul":
        value = result(to_real(term), laws.counted(term))
        algebra, form = in_order(value), Linear()
        if any(atom.op != "to_real" for atom in algebra.atoms):
            return None
        for monomial, scale in algebra.polynomial(value).items():
            factors = [factor.args[0] for factor in algebra.factors(monomial)]
            form[reduce(index_mul, factors) if factors else None] = int(scale)
        return None if written(form) is term else laws.as_polynomials(term, written(form))
    base, exponent = term.args
    if exponent is NOUGHT:
        return instance(laws.zeroth_power(), m=base)
    if base.op != "nat" or not 0 < linear(exponent)[None] <= MAX_PEELED:
        return None
    less = written(linear(exponent) - Counter({None: 1}))
    law = instance(laws.next_power(base.data), n=less)
    return kernel.rewrite(law, eq(term, right(law)), smt(eq(exponent, less + 1)))


def reduced(term: Term, context: Context, _: Form) -> Equation:
    return _step(term)


def as_reals(term: Term, context: Context, _: Form) -> Equation:
    """The `to_real` of a product or a power."""
    (index,) = term.args
    if index.op not in NONLINEAR:
        return None
    return instance(definition(index.op), k=index.args[0], n=index.args[1])


def of_products_and_powers(claims: tuple[Term, ...], context: Context) -> list[Theorem]:
    """Those under binders get facts that hold for all members of the binders' sets."""
    found, cut = _facts(tuple(filter(multiplies_indices, claims)))
    context.budget.within(MAX_TERMS, cut, "products and powers of indices")
    return found


@lru_cache(maxsize=256)
def _facts(claims: tuple[Term, ...]) -> tuple[list[Theorem], int]:
    taken = {variable.name for claim in claims for variable in claim.free}
    facts: dict[Term, Theorem] = {}

    def add(fact: Theorem, *scopes: Scope) -> None:
        for index, over in reversed([each for scope in scopes for each in scope]):
            if index.data in fact.conclusion.free:
                fact = kernel.generalise(fact, index, over)
        facts.setdefault(fact.conclusion, fact)

    def plain(term: Term, scope: Scope, stem: str) -> Iterator[tuple[Term, Scope]]:
        if not multiplies_indices(term):
            return
        if term.op in BINDERS:
            names = (f"{stem}{n}" for n in count(len(scope)) if f"{stem}{n}" not in taken)
            index = var(next(x for x in names if all(x != k.data.name for k, _ in scope)), INDEX)
            yield from plain(apply(term.args[1], index), (*scope, (index, term.args[0])), stem)
        for arg in term.args:
            yield from () if arg.loose else plain(arg, scope, stem)
        if term.op in NONLINEAR and (step := _step(term)):
            add(step, scope) if stem == "i" else None
            yield from plain(right(step), scope, stem)
        elif term.op in NONLINEAR:
            yield term, scope if any(k.data in term.free for k, _ in scope) else ()

    some, others = (
        list(dict.fromkeys(each for claim in claims for each in plain(claim, (), stem)))
        for stem in "ij"
    )
    for term, scope in some[:MAX_TERMS]:
        for fact in _of_one(term):
            add(fact, scope)
    for (a, first), (b, second) in product(some[:MAX_TERMS], others[:MAX_TERMS]):
        for fact in _of_two(a, b) if a is not b and a.op == b.op else ():
            add(fact, first, second)
    return list(facts.values()), len(some)


def _base(term: Term) -> int:
    """That of a power, if it is a number from 2 on; otherwise 0."""
    base = term.args[0]
    return int(base.data) if term.op == "index_power" and base.op == "nat" and base.data > 1 else 0


def _of_one(term: Term) -> Iterator[Theorem]:
    if term.op == "index_mul":
        for m, n in (term.args, term.args[::-1]):
            yield instance(laws.product_ends(), m=m, n=n)
    elif _base(term):
        yield instance(laws.power_ends(_base(term)), n=term.args[1])


def _of_two(a: Term, b: Term) -> Iterator[Theorem]:
    if a.op == "index_mul":
        for (j, n), (m, other) in product((a.args, a.args[::-1]), (b.args, b.args[::-1])):
            if n is other:
                yield instance(laws.index_product_order(), j=j, m=m, n=n)
    elif _base(a) and _base(a) == _base(b):
        yield instance(laws.power_order(_base(a)), j=a.args[1], n=b.args[1])
