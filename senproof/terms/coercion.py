"""Turn Python values into terms of a wanted sort, or refuse them by name."""

from fractions import Fraction
from numbers import Integral, Rational

from senproof.terms.core import ONE, Term, make, nat, num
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


def describe(value: object) -> str:
    shown = repr(value)
    shown = shown if len(shown) <= 60 else shown[:59] + "…"
    if isinstance(value, Term):
        return f"{NOUNS[value.sort]}, {shown}"
    if isinstance(value, float):
        return f"the float {shown} (write an int or a Fraction)"
    if isinstance(value, bool):
        return f"the Python value {shown} (write eq, le or member)"
    return f"{shown} ({type(value).__name__})"


def _as_real(term: Term) -> Term | None:
    """Read where(c, 1, 0), which is built as an index, as a real."""
    if term.op == "nat":
        return num(term.data)
    if term.op not in ("where", "add", "mul"):
        return None
    parts = [arg if arg.sort is PROP else _as_real(arg) for arg in term.args]
    reals = [part for part in parts if part is not None]
    return Term(term.op, reals) if len(reals) == len(parts) else None


def coerce(value: object, sort: Sort, argument: str) -> Term:
    """`value` as a term of `sort`. `argument` names it in the error."""
    if isinstance(value, Term):
        if value.sort is sort:
            return value
        if sort is REAL and value.sort is INDEX and (real := _as_real(value)) is not None:
            return real
    elif isinstance(value, Rational) and not isinstance(value, bool):
        if sort is REAL:
            return num(Fraction(int(value.numerator), int(value.denominator)))
        if sort is INDEX and isinstance(value, Integral):
            if int(value) < 0:
                raise ValueError(f"{argument} must be a natural number, not {value}")
            return nat(int(value))
    raise TypeError(f"{argument} must be {NOUNS[sort]}, not {describe(value)}")


def common_sort(*values: object) -> Sort:
    """The sort that the values are meant to share. Whole numbers alone are indices."""
    terms = [value for value in values if isinstance(value, Term)]
    for term in terms:
        if term.sort is not INDEX or _as_real(term) is None:
            return term.sort
    plain = [value for value in values if not isinstance(value, Term)]
    return INDEX if all(isinstance(v, Integral) and int(v) >= 0 for v in plain) else REAL


_OPERATORS: dict[str, dict[Sort, str]] = {
    "+": {REAL: "add", INDEX: "add"},
    "-": {REAL: "sub"},
    "*": {REAL: "mul", INDEX: "mul"},
    "|": {SET: "union", EVENT: "union", PROP: "or"},
    "&": {EVENT: "inter", PROP: "and"},
    "~": {EVENT: "complement", PROP: "not"},
}


def operate(symbol: str, *operands: object) -> Term:
    """The term that a Python operator stands for."""
    if symbol == "**":
        base, exponent = coerce(operands[0], REAL, "the base of **"), operands[1]
        if type(exponent) is not int or not 0 <= exponent <= 10_000:
            raise TypeError(f"the exponent must be an int from 0 to 10000, not {exponent!r}")
        return make("mul", *[base] * exponent) if exponent > 1 else base if exponent else ONE
    sort, meanings = common_sort(*operands), _OPERATORS[symbol]
    if sort not in meanings:
        sort = next(iter(meanings))
    terms = [coerce(operand, sort, f"an operand of {symbol}") for operand in operands]
    return Term(meanings[sort], terms)


def has_argument(term: Term) -> bool:
    return any(variable.name.startswith(ARGUMENT) for variable in term.free)


def compares_arguments(*sides: object) -> bool:
    """Whether `==` between these is a test on a lambda's argument, such as `i == j`."""
    terms = [side for side in sides if isinstance(side, Term) and side.sort is INDEX]
    return len(terms) == len(sides) and any(has_argument(term) for term in terms)
