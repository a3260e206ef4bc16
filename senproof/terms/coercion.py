"""Turn Python values into terms of a wanted sort, or refuse them by name."""

from fractions import Fraction
from functools import reduce
from numbers import Integral, Rational

from senproof.terms.core import ONE, ZERO, Term, make, nat, num
from senproof.terms.depth import deep_recursion
from senproof.terms.signature import EVENT, INDEX, LIFE, PROP, REAL, SET, Sort

# The name of a lambda's argument starts with this mark until its binder closes over it.
ARGUMENT = "\x01"

NOUNS = {
    INDEX: "an index",
    SET: "an index set",
    REAL: "a real",
    LIFE: "a lifetime",
    EVENT: "an event",
    PROP: "a proposition",
}
_BARE_BOOL = " (== and != do not state anything: write eq, le or member)"
# By the sort that is wanted and the sort that was given.
_HINTS = {
    (EVENT, LIFE): " (write dft_event(Q, t) for its failure, or drbd_event(Q, t))",
    (REAL, LIFE): " (cdf(Q, t) and rel(Q, t) are its probabilities)",
    (REAL, EVENT): " (prob(E) is its probability)",
    (REAL, SET): " (card(S) is its size)",
    (INDEX, SET): " (card(S) is its size)",
}


def describe(value: object) -> str:
    shown = repr(value)
    shown = shown if len(shown) <= 60 else shown[:59] + "…"
    if isinstance(value, Term):
        return f"{NOUNS[value.sort]}, {shown}"
    if isinstance(value, float):
        return f"the float {shown} (write an int or a Fraction)"
    if isinstance(value, bool):
        return f"the Python value {shown}{_BARE_BOOL}"
    return f"{shown} ({type(value).__name__})"


def _is_literal(index: Term) -> bool:
    """Whether an index is made of numbers only, as where(c, 1, 0) is, and so may mean a real."""
    parts = [arg for arg in index.args if arg.sort is not PROP]
    return index.op in ("nat", "where", "add", "mul") and all(map(_is_literal, parts))


def as_real(index: Term) -> Term:
    """The real that an index counts as. Sums and products stay visible to polynomial steps."""
    if index.op == "nat":
        return num(index.data)
    if index.op not in ("where", "add", "mul"):
        return make("to_real", index)
    return Term(index.op, [arg if arg.sort is PROP else as_real(arg) for arg in index.args])


def _index_product(m: Term, n: Term) -> Term:
    return make("mul" if "nat" in (m.op, n.op) else "index_mul", m, n)


def as_index(real: Term) -> Term | None:
    """The index that sums, products, powers and differences of indices stand for, if they are."""
    op, args = real.op, real.args
    if op == "num":
        return nat(int(real.data)) if real.data >= 0 and real.data.denominator == 1 else None
    if op == "to_real":
        return args[0]
    if op not in ("add", "sub", "mul", "power", "where") or (op == "sub" and args[0] is ZERO):
        return None
    found: dict[Term, Term] = {}  # x ** 2 has x twice
    for arg in dict.fromkeys(args):
        if (part := as_index(arg) if arg.sort is REAL else arg) is None:
            return None
        found[arg] = part
    parts = [found[arg] for arg in args]
    if op == "mul":
        return reduce(_index_product, parts)
    return Term({"sub": "monus", "power": "index_power"}.get(op, op), parts)


def coerce(value: object, sort: Sort, argument: str) -> Term:
    """`value` as a term of `sort`. `argument` names it in the error."""
    hint = ""
    if sort is PROP and type(value) is int:  # ~(a == b) is −1
        hint = _BARE_BOOL
    if isinstance(value, Term):
        if value.sort is sort:
            return value
        if sort is REAL and value.sort is INDEX:
            return as_real(value)
        hint = _HINTS.get((sort, value.sort), "")
        if sort is INDEX and value.sort is REAL:
            with deep_recursion():
                index = as_index(value)
            if index is not None:
                return index
            if value.args and value.op in ("add", "sub", "mul", "power", "div"):
                hint = " (an index is made of indices by +, *, ** and m - n, with no negation or /)"
    elif isinstance(value, Rational) and not isinstance(value, bool):
        if sort is REAL:
            return num(Fraction(int(value.numerator), int(value.denominator)))
        if sort is INDEX and isinstance(value, Integral):
            if int(value) < 0:
                raise ValueError(f"{argument} must be a natural number, not {value}")
            return nat(int(value))
    raise TypeError(f"{argument} must be {NOUNS[sort]}, not {describe(value)}{hint}")


def common_sort(*values: object) -> Sort:
    """The sort that the values are meant to share. An index among reals counts as a real."""
    for value in values:
        if isinstance(value, Term) and value.sort is not INDEX:
            return value.sort
    plain = [value for value in values if not isinstance(value, Term)]
    return INDEX if all(isinstance(v, Integral) and int(v) >= 0 for v in plain) else REAL


_OPERATORS: dict[str, dict[Sort, str]] = {
    "+": {REAL: "add", INDEX: "add", LIFE: "plus"},
    "-": {REAL: "sub", INDEX: "monus", SET: "set_minus", EVENT: "inter"},
    "*": {REAL: "mul", INDEX: "mul"},
    "|": {SET: "union", EVENT: "union", PROP: "or"},
    "&": {EVENT: "inter", SET: "set_inter", PROP: "and"},
    "~": {EVENT: "complement", PROP: "not"},
}


def _power(base: Term, exponent: object) -> Term:
    if isinstance(exponent, Term):
        return make("power", base, coerce(exponent, INDEX, "the exponent of **"))
    if type(exponent) is not int or not 0 <= exponent <= 10_000:
        raise TypeError(
            f"the exponent must be an index or an int from 0 to 10000, not {describe(exponent)}"
        )
    return make("mul", *[base] * exponent) if exponent > 1 else base if exponent else ONE


def _quotient(top: Term, bottom: Term) -> Term:
    """A quotient by a number other than 0 is a product, which polynomial steps can see."""
    if bottom.op != "num" or bottom is ZERO:
        return make("div", top, bottom)
    return (
        num(top.data / bottom.data) if top.op == "num" else make("mul", num(1 / bottom.data), top)
    )


def operate(symbol: str, *operands: object) -> Term:
    """The term that a Python operator stands for."""
    if symbol == "**":
        return _power(coerce(operands[0], REAL, "the base of **"), operands[1])
    if symbol == "/":
        return _quotient(*[coerce(operand, REAL, "an operand of /") for operand in operands])
    if symbol == "negative":
        return make("sub", ZERO, coerce(operands[0], REAL, "the operand of -"))
    sort, meanings = common_sort(*operands), _OPERATORS[symbol]
    if sort is INDEX:
        terms = [operand for operand in operands if isinstance(operand, Term)]
        if symbol == "-" and all(map(_is_literal, terms)):  # 1 - where(c, 1, 0)
            sort = REAL
        if symbol == "*" and sum(term.op != "nat" for term in terms) > 1:  # indices stay linear
            sort = REAL
    if sort not in meanings:
        sort = next(iter(meanings))
    terms = [coerce(operand, sort, f"an operand of {symbol}") for operand in operands]
    if (symbol, sort) == ("-", EVENT):
        terms[1] = make("complement", terms[1])
    return Term(meanings[sort], terms)


def has_argument(term: Term) -> bool:
    return any(variable.name.startswith(ARGUMENT) for variable in term.free)


def compares_arguments(*sides: object) -> bool:
    """Whether `==` between these is a test on a lambda's argument, such as `i == j`."""
    terms = [side for side in sides if isinstance(side, Term) and side.sort is INDEX]
    return len(terms) == len(sides) and any(has_argument(term) for term in terms)
