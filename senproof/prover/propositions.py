"""Short ways to write a proposition, what one is made of, and what it speaks of."""

from collections.abc import Collection, Iterator
from functools import lru_cache, partial

from senproof.terms import EVENT, LIFE, PROP, REAL, Term, make, subterms

eq, le, member, finite = (partial(make, op) for op in ("eq", "le", "member", "finite"))

NONLINEAR = ("index_mul", "index_power")


def lt(low: Term, high: Term) -> Term:
    return make("not", le(high, low))


def given(conditions: list[Term], claim: Term) -> Term:
    return make("implies", make("and", *conditions), claim)


def mentions(ops: Collection[str], *terms: Term) -> bool:
    return any(part.op in ops for part in subterms(*terms))


def size(term: Term) -> int:
    return sum(1 for _ in subterms(term))


def is_relation(claim: Term, *sorts: object) -> bool:
    """Whether a proposition is =, ≤ or < between terms of one of the sorts."""
    inner = claim.args[0] if claim.op == "not" else claim
    return inner.op in (("eq", "le") if inner is claim else ("le",)) and inner.args[0].sort in sorts


def compares(claim: Term, sort: object) -> bool:
    """Whether a proposition is =, ≤, < or ≠ between terms of the sort."""
    return is_relation(claim.args[0] if claim.op == "not" else claim, sort)


def has_probabilities(*claims: Term) -> bool:
    return any("probability" in topics(claim) for claim in claims)


@lru_cache(maxsize=4096)
def conjuncts(fact: Term) -> tuple[Term, ...]:
    """A fact in parts, with each `forall` moved inside the conjunctions."""
    if fact.op == "and":
        return tuple(part for arg in fact.args for part in conjuncts(arg))
    if fact.op == "forall":
        return tuple(make("forall", fact.args[0], part) for part in conjuncts(fact.args[1]))
    return (fact,)


@lru_cache(maxsize=4096)
def is_nonlinear(claim: Term) -> bool:
    """Whether a claim compares products of reals. Those take a certificate, and not a solver."""
    if claim.op == "mul" and sum(arg.op != "num" for arg in claim.args) > 1:
        return claim.sort is REAL
    parts = claim.args if claim.sort is PROP or claim.op in ("add", "sub", "mul", "where") else ()
    return any(is_nonlinear(part) for part in parts)


@lru_cache(maxsize=1 << 14)
def multiplies_indices(term: Term) -> bool:
    """Whether a term has a product or a power of indices."""
    return mentions(NONLINEAR, term)


def bodies(fact: Term) -> Iterator[Term]:
    """What a fact says, under its conjunctions and quantifiers."""
    if fact.op in ("and", "forall"):
        for part in fact.args[fact.op == "forall" :]:
            yield from bodies(part)
    else:
        yield fact


@lru_cache(maxsize=4096)
def topics(claim: Term) -> frozenset[str]:
    """What a proposition speaks of besides sets and indices."""
    found: set[str] = set()
    for part in subterms(claim):
        if part.op == "independent":
            return frozenset([part.op])
        if part.op == "independent_lifetimes":
            found.add("independent")
        if part.op in ("independent_lifetimes", "forall_real"):
            found.add("law")
        if part.sort in (LIFE, EVENT):
            found |= {"life", "real"}
        elif part.sort is REAL:
            found.add("real")
        if part.op in ("prob", "cdf", "rel", "product", "total", "integral", "mean_life"):
            found.add("probability")
    found.update(part.op for part in bodies(claim) if part.op in ("finite", "nonempty"))
    return frozenset(found)


def operands_of(claim: Term, sorts: Collection[object] = (REAL,)) -> Iterator[Term]:
    """The numbers that a proposition compares, under its connectives."""
    if claim.op in ("eq", "le") and claim.args[0].sort in sorts:
        yield from claim.args
    elif claim.op in ("and", "or", "not", "implies", "eq") and claim.sort is PROP:
        for part in claim.args:
            yield from operands_of(part, sorts) if part.sort is PROP else ()
