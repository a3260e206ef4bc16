"""Find values for a pattern's unknowns that make it a given term, up to simple algebra.

A match is only a proposal: the instance is a theorem whatever values it has.
"""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import permutations

from senproof.prover.linear import linear, solve, written
from senproof.terms import (
    BINDERS,
    BODY,
    BOUND,
    INDEX,
    REAL,
    Term,
    Var,
    abstract,
    app,
    apply,
    make,
    nat,
    num,
    replace,
    substitute,
    subterms,
    var,
)

Values = dict[Var, Term]
Pair = tuple[Term, Term]

ARITHMETIC = ("add", "sub", "mul")
MAX_OPERANDS = 5  # that are tried in every order

_UNKNOWN, _BOUND = "\x03", "\x04"  # no user's name starts so
_PRIME = 2**61 - 1
_SAME_GATE = {"r_and": "d_or", "r_or": "d_and", "nr_and": "n_or", "nr_or": "n_and"}
_EVENT_OF = {"cdf": "dft_event", "rel": "drbd_event"}
_ASSOCIATIVE = ("add", "mul", "and", "or", "union", "inter", "set_inter", "d_or", "d_and")
_COMMUTATIVE = (*_ASSOCIATIVE, "eq", "disjoint", "distinct", "indices")


def as_term(variable: Var) -> Term:
    """The value that leaves a variable, or a family, as it is."""
    name, sort, family = variable
    return app(name, sort, BOUND) if family else var(name, sort)


def unknown_for(variable: Var) -> Var:
    return variable._replace(name=_UNKNOWN + variable.name)


def namesake(unknown: Var) -> Var:
    return unknown._replace(name=unknown.name.removeprefix(_UNKNOWN))


def unknowns(term: Term) -> set[Var]:
    return {variable for variable in term.free if variable.name.startswith(_UNKNOWN)}


def shape(term: Term) -> tuple[str, tuple[Term, ...]]:
    """The operator and its arguments, where two ways to write one thing are taken for one."""
    if term.op in _EVENT_OF:
        return "prob", (make(_EVENT_OF[term.op], *term.args),)
    return _SAME_GATE.get(term.op, term.op), term.args


@lru_cache(maxsize=1 << 14)
def fingerprint(term: Term) -> int:
    """A number that terms share if they differ only as equal polynomials do, or in `shape`."""
    op, args = shape(term)
    marks = [fingerprint(arg) for arg in args]
    if op in ("nat", "num") and term.data.denominator % _PRIME:
        return int(term.data.numerator * pow(term.data.denominator, -1, _PRIME) % _PRIME)
    if op in ("add", "to_real"):
        return sum(marks) % _PRIME
    if op in ("sub", "mul"):
        return (marks[0] - marks[1] if op == "sub" else math.prod(marks)) % _PRIME
    if op == "power" and args[1].op == "nat":
        return pow(marks[0], int(args[1].data), _PRIME)
    if op in ("eq", "le") and args[0].sort in (REAL, INDEX):
        marks = [(marks[0] - marks[1]) % _PRIME, (marks[1] - marks[0]) % _PRIME]
    return hash((op, term.data, *(sorted(marks) if op in _COMMUTATIVE else marks))) % _PRIME


def matches(pattern: Term, term: Term, values: Values) -> Iterator[Values]:
    """Each way to extend the values, the most literal first."""
    return _solutions([(pattern, term)], values) if pattern.sort is term.sort else iter(())


def _solutions(pairs: Sequence[Pair], values: Values) -> Iterator[Values]:
    open_pairs = []
    for pattern, term in pairs:
        filled = substitute(pattern, values) if not pattern.free.isdisjoint(values) else pattern
        if unknowns(filled) and filled.sort is term.sort:
            open_pairs.append((filled, term))
        elif filled is not term and fingerprint(filled) != fingerprint(term):
            return
    if not open_pairs:
        yield values
        return
    (pattern, term), *rest = sorted(open_pairs, key=lambda pair: _looseness(pair[0]))
    for found, smaller in _ways(pattern, term):
        if not any(v.name.startswith(_BOUND) for value in found.values() for v in value.free):
            yield from _solutions([*smaller, *rest], values | found)


def _looseness(pattern: Term) -> int:
    """Patterns that can match in many ways wait until the others have fixed their unknowns."""
    if pattern.op == "app" and pattern.data in unknowns(pattern):
        return 0 if pattern.args[0].op == "var" and not unknowns(pattern.args[0]) else 2
    return int(pattern.op in ARITHMETIC)


def _ways(pattern: Term, term: Term) -> Iterator[tuple[Values, Sequence[Pair]]]:
    """One step: values that it fixes, and the smaller problems that are left."""
    if pattern.op == "var":
        yield {pattern.data: term}, ()
    elif pattern.op == "app" and pattern.data in unknowns(pattern):
        yield from _as_a_member(pattern, term)
    elif pattern.sort is INDEX and (unknown := _only_unknown(pattern)) is not None:
        if (value := _solved(pattern, unknown, term)) is not None:
            yield {unknown.data: value}, ()
    else:
        for pairs in (*_by_arguments(pattern, term), *_by_meaning(pattern, term)):
            yield {}, pairs


def _as_a_member(pattern: Term, term: Term) -> Iterator[tuple[Values, Sequence[Pair]]]:
    """f[i] is the term if f is the term with a hole for i."""
    (index,), hole = pattern.args, var(f"{_BOUND}hole", INDEX)
    if index.op == "var" and not unknowns(index):
        places = [index]
    else:
        places = [p.args[0] for p in subterms(term) if p.op == "app" and not p.args[0].loose]
    for place in dict.fromkeys(places):
        try:
            body = replace(term, {place: hole})
        except TypeError:  # the number is also a factor, as in X[2] beside 2 * k
            members = [p for p in subterms(term) if p.op == "app" and p.args[0] is place]
            body = replace(term, {p: Term("app", (hole,), p.data) for p in members})
        yield {pattern.data: abstract(body, hole)}, [(index, place)]


def _only_unknown(index: Term) -> Term | None:
    """The unknown of an index that is linear in it, and has no other."""
    parts = [part for part in linear(index) if part is not None and unknowns(part)]
    return parts[0] if len(parts) == 1 and parts[0].op == "var" else None


def _solved(pattern: Term, unknown: Term, index: Term) -> Term | None:
    """For n + 1 and m, the value m − 1 is right wherever any is."""
    if (exact := solve(pattern, unknown, index)) is not None:
        return exact
    rest, gap = linear(pattern), linear(index)
    scale = rest.pop(unknown)
    gap.subtract(rest)
    return make("monus", written(+gap), written(-gap)) if scale == 1 and +gap else None


def _by_arguments(pattern: Term, term: Term) -> Iterator[Sequence[Pair]]:
    (op, ours), (other, theirs) = shape(pattern), shape(term)
    if op != other or pattern.data != term.data:
        return
    if op in BODY:
        bound = var(f"{_BOUND}{pattern.depth}:{term.depth}", INDEX if op in BINDERS else REAL)
        n = BODY[op]
        ours, theirs = ((*a[:n], apply(a[n], bound), *a[n + 1 :]) for a in (ours, theirs))
    if len(ours) == len(theirs):
        orders = permutations(theirs) if op in _COMMUTATIVE and len(ours) <= 3 else [theirs]
        yield from (list(zip(ours, order, strict=True)) for order in dict.fromkeys(orders))
    if op in _ASSOCIATIVE:
        flat = _operands(pattern, op), _operands(term, op)
        if flat != (list(ours), list(theirs)) or len(ours) != len(theirs):
            yield from _regrouped(term.op, *flat)


def _operands(term: Term, op: str) -> list[Term]:
    found: list[Term] = []
    pending = [term]
    while pending and len(found) + len(pending) <= MAX_OPERANDS:
        part = pending.pop()
        if shape(part)[0] == op:
            pending += reversed(part.args)
        else:
            found.append(part)
    return found + pending


def _regrouped(op: str, ours: list[Term], theirs: list[Term]) -> Iterator[Sequence[Pair]]:
    """Each operand of the pattern takes one of the term's, and an unknown takes those left over."""
    *single, last = sorted(ours, key=lambda part: part.op == "var" and bool(unknowns(part)))
    if not len(ours) <= len(theirs) <= MAX_OPERANDS:
        return
    for chosen in permutations(range(len(theirs)), len(single)):
        whole, *others = [part for n, part in enumerate(theirs) if n not in chosen]
        for other in others:
            whole = make(op, whole, other)
        yield [*zip(single, (theirs[n] for n in chosen), strict=True), (last, whole)]


def _by_meaning(pattern: Term, term: Term) -> Iterator[Sequence[Pair]]:
    """What the language writes out, and a real that can be solved for, as x from 1 − x."""
    match pattern, term:
        case Term("to_real", (index,)), _ if (counted := _as_index(term)) is not None:
            yield [(index, counted)]
        case Term("power", (base, exponent)), Term("mul", factors) if len(set(factors)) == 1:
            yield [(base, factors[0]), (exponent, nat(len(factors)))]
        case Term("index_range", (start, stop)), Term("indices", members) if members:
            first = members[0].data if members[0].op == "nat" else 0
            if members == tuple(map(nat, range(first, first + len(members)))):
                yield [(start, nat(first)), (stop, nat(first + len(members)))]
        case Term("add" | "sub" | "mul" as op, (a, b)), _ if pattern.sort is REAL and op != term.op:
            open_side, known = (a, b) if unknowns(a) else (b, a)
            if unknowns(known):
                return
            if op == "add":
                yield [(open_side, term - known)]
            elif op == "sub":
                yield [(open_side, term + known if open_side is a else known - term)]
            elif known.op == "num" and known.data:
                yield [(open_side, num(1 / known.data) * term)]


def _as_index(real: Term) -> Term | None:
    if real.op == "to_real":
        return real.args[0]
    if real.op == "num":
        return nat(int(real.data)) if real.data.denominator == 1 and real.data >= 0 else None
    parts = [_as_index(arg) for arg in real.args] if real.op in ("add", "mul") else [None]
    indices = [part for part in parts if part is not None]
    nonlinear = real.op == "mul" and sum(part.op != "nat" for part in indices) > 1
    return None if len(indices) < len(parts) or nonlinear else Term(real.op, indices)
