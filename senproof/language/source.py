"""Write a term as the Python that builds it, for a user to paste into a statement."""

import keyword
import math
from collections.abc import Collection
from fractions import Fraction
from itertools import count
from typing import NamedTuple

from senproof import language
from senproof.terms import (
    BINDERS,
    IMPOSSIBLE,
    INDEX,
    LIFE,
    REAL,
    SET,
    VOTES,
    ZERO,
    Term,
    Var,
    apply,
    laws,
    subterms,
    temporal,
)
from senproof.terms.notation import real_name

MAX_LENGTH = 20_000
MAX_DEPTH = 80  # Python reads no more than 200 brackets inside each other

# How tightly an expression binds.
_OR, _AND, _SUM, _PRODUCT, _SIGN, _POWER, _ATOM = range(7)
_SIGNS = {
    **dict.fromkeys(("or", "union"), ("|", _OR)),
    **dict.fromkeys(("and", "inter", "set_inter"), ("&", _AND)),
    **dict.fromkeys(("sub", "monus", "set_minus"), ("-", _SUM)),
    "add": ("+", _SUM),
    "plus": ("+", _SUM),
    **dict.fromkeys(("mul", "index_mul"), ("*", _PRODUCT)),
    "div": ("/", _PRODUCT),
}
_NONLINEAR = frozenset(["index_mul", "index_power"])
_CALLED = {"min": "d_or", "max": "d_and", "big_union": "union", "big_inter": "intersection"}
_CALLED |= {"independent_lifetimes": "independent"}
_CONSTANTS = {
    "never": "NEVER",
    "certain": "drbd_event(NEVER, 0)",
    "impossible": "dft_event(NEVER, 0)",
    "and": "eq(0, 0)",
    "or": "lt(0, 0)",
}
_MAKERS = {
    (INDEX, False): "natural",
    (SET, False): "index_set",
    (SET, True): "index_sets",
    (REAL, False): "parameter",
    (REAL, True): "parameters",
    (LIFE, False): "lifetime",
    (LIFE, True): "lifetimes",
}
_RESERVED = frozenset([*language.__all__, "Fraction"])


class _Unwritable(Exception):
    """The language has no constructor for a part of the term, or the text is too long."""


class _Code(NamedTuple):
    """`value` is that of a Python number. `counts` says that Python will take it for an index."""

    text: str
    binding: int = _ATOM
    counts: bool = False
    value: Fraction | None = None

    def within(self, binding: int) -> str:
        return self.text if self.binding >= binding else f"({self.text})"


def as_python(term: Term, named: Collection[Var]) -> str | None:
    """An expression with the term's meaning, or None if the language cannot say it.

    It takes each of the `named` variables to be in a Python variable of its own name.
    """
    try:
        return _Writer(term, named).write(term, ()).text if term.depth <= MAX_DEPTH else None
    except _Unwritable:
        return None


def _number(value: Fraction) -> _Code:
    if value.denominator != 1:
        return _Code(f"Fraction({value.numerator}, {value.denominator})", value=value)
    return _Code(str(value), _SIGN if value < 0 else _ATOM, value >= 0, value)


def _call(function: str, *args: _Code, counts: bool = False) -> _Code:
    return _Code(f"{function}({', '.join(arg.text for arg in args)})", counts=counts)


class _Writer:
    def __init__(self, root: Term, named: Collection[Var]) -> None:
        names = [variable.name for variable in named]
        self.named = {v for v in named if _is_plain(v.name) and names.count(v.name) == 1}
        self.taken = {variable.name for variable in root.free}

    def write(self, term: Term, bound: tuple[str, ...]) -> _Code:
        code = self._code(term, bound)
        if len(code.text) > MAX_LENGTH:
            raise _Unwritable
        return code

    def _code(self, term: Term, bound: tuple[str, ...]) -> _Code:
        def each(*parts: Term) -> list[_Code]:
            return [self.write(part, bound) for part in parts]

        def indices(*parts: Term) -> list[_Code]:
            return [self._index(part, bound) for part in parts]

        counts = term.sort is INDEX
        match term:
            case Term("nat" | "num"):
                return _number(Fraction(term.data))
            case Term("bound"):
                return _Code(bound[term.data], counts=True)
            case Term("bound_real"):
                return _Code(bound[term.data])
            case Term("forall_real" | "integral"):
                return self._over_reals(term, bound)
            case _ if lives := laws.listed_lifetimes(term):
                return _call("independent_lifetimes", *each(*lives))
            case Term("var" | "app"):
                subscript = "".join(f"[{index.text}]" for index in indices(*term.args))
                return _Code(self._variable(term.data) + subscript, counts=counts)
            case Term(op, ()) if op in _CONSTANTS:
                return _Code(_CONSTANTS[op])
            case Term("to_real" | "and" | "or", (only,)):
                return self.write(only, bound)
            case Term(op) if op in BINDERS:
                return self._binder(term, bound)
            case Term("not", (Term("le", (b, a)),)) if a.sort is not LIFE:
                return _call("lt", *each(a, b))
            case Term("not" | "complement", (only,)):
                return _Code("~" + self.write(only, bound).within(_SIGN), _SIGN)
            case Term("implies", (condition, claim)):
                return self.write(~condition | claim, bound)
            case Term("eq", (Term("inter", (a, b)), c)) if c is a or c is IMPOSSIBLE:
                return _call("subset" if c is a else "disjoint", *each(a, b))
            case Term("eq" | "le" as op, sides) if [s.op for s in sides].count("at") == 1:
                constant = [
                    s.args[0] if s.op == "at" and s.args[0].op == "num" else s for s in sides
                ]
                return _call(op, *each(*constant))
            case Term("at", (Term("num", _, 0),)):
                return _Code("n_and(indices(), lambda i: NEVER)")
            case Term("at"):
                raise _Unwritable
            case Term("at_least"):
                return _call("at_least", _number(Fraction(term.data)), *each(*term.args))
            case Term("power" | "index_power"):
                return _power(self.write(term.args[0], bound), *indices(term.args[1]))
            case Term("index_range" | "indices" as op):
                return _call(op, *indices(*term.args))
            case Term("mul", factors) if term.sort is REAL and len(set(factors)) == 1:
                return _power(self.write(factors[0], bound), _number(Fraction(len(factors))))
            case Term("sub", (Term("num", _, 0), b)) if self.write(b, bound).value is None:
                return _Code("-" + self.write(b, bound).within(_SIGN), _SIGN)
            case Term(op) if op in _SIGNS:
                code, *rest = each(*term.args)
                for operand in rest:
                    code = _operation(op, code, operand)
                return code
            case Term("where"):
                test, first, second = each(*term.args)
                return _call("where", test, first, second, counts=first.counts and second.counts)
            case _ if inputs := temporal.pand_inputs(term):
                return _call("pand", *each(*inputs))
        return _call(_function(term.op), *each(*term.args), counts=counts)

    def _index(self, term: Term, bound: tuple[str, ...]) -> _Code:
        """Where an index is expected, a difference stops at 0 even after a product or a power."""
        if term.op not in _SIGNS or _NONLINEAR.isdisjoint(part.op for part in subterms(term)):
            return self.write(term, bound)
        sign, binding = _SIGNS[term.op]
        first, *rest = (self._index(arg, bound) for arg in term.args)
        operands = [first.within(binding), *(code.within(binding + 1) for code in rest)]
        return _Code(f" {sign} ".join(operands), binding)

    def _variable(self, variable: Var) -> str:
        if variable in self.named:
            return variable.name
        if (variable.sort, variable.family) not in _MAKERS or variable.name < " ":
            raise _Unwritable
        return f"{_MAKERS[variable.sort, variable.family]}({variable.name!r})"

    def _over_reals(self, term: Term, bound: tuple[str, ...]) -> _Code:
        body = term.args[2] if term.op == "integral" else laws.always_body(term)
        if body is not None:
            name = real_name(term.op, {*self.taken, *bound})
            outside = [self.write(arg, bound) for arg in term.args[:-1]]
            function = _Code(f"lambda {name}: {self.write(body, (name, *bound)).text}")
            return _call("integral" if outside else "always", *outside, function)
        match apply(term.args[0], ZERO):
            case Term("eq", (Term("cdf", (a, _)), Term("cdf", (b, _)))) if term is laws.same_law(
                a, b
            ):
                return _call("same_law", self.write(a, bound), self.write(b, bound))
            case Term("eq", (Term("prob", (Term("fails", (Term(_, (a, _)),)),)), _)):
                if a.sort is LIFE and term is laws.continuous(a):
                    return _call("continuous", self.write(a, bound))
        raise _Unwritable

    def _binder(self, term: Term, bound: tuple[str, ...]) -> _Code:
        names = (f"{stem}{n or ''}" for n in count() for stem in "ijk")
        name = next(name for name in names if name not in self.taken and name not in bound)
        over, body = self.write(term.args[0], bound), self.write(term.args[1], (name, *bound))
        needed = [self.write(term.args[2], bound)] if term.op in VOTES else []
        return _call(_function(term.op), *needed, over, _Code(f"lambda {name}: {body.text}"))


def _function(op: str) -> str:
    if (name := _CALLED.get(op, op)) not in _RESERVED:
        raise _Unwritable
    return name


def _is_plain(name: str) -> bool:
    """Whether the name can be a Python variable that hides none of the language's own."""
    return name.isidentifier() and not keyword.iskeyword(name) and name not in _RESERVED


def _power(base: _Code, exponent: _Code) -> _Code:
    if base.value is not None and exponent.value is not None:
        digits = math.log10(max(abs(base.value.numerator), base.value.denominator))
        if digits * exponent.value <= 100:
            return _number(base.value ** int(exponent.value))
        base = _Code(f"Fraction({base.value.numerator}, {base.value.denominator})")
    return _Code(f"{base.within(_ATOM)} ** {exponent.within(_ATOM)}", _POWER)


def _operation(op: str, a: _Code, b: _Code) -> _Code:
    sign, binding = _SIGNS[op]
    if op == "div":  # Python divides two numbers itself, and a quotient by a number is a product
        if b.value is not None and (a.value is not None or b.value):
            raise _Unwritable
        return _Code(f"{a.within(binding)} / {b.within(binding + 1)}", binding)
    if a.value is not None and b.value is not None:
        gap = a.value - b.value
        values = {"add": a.value + b.value, "sub": gap}
        values |= dict.fromkeys(("mul", "index_mul"), a.value * b.value)
        return _number(values.get(op, max(gap, Fraction(0))))
    if op == "sub" and a.counts and b.counts:  # between two indices, Python's − would stop at 0
        if a.value is not None:
            a = _Code(f"Fraction({a.value})")
        elif b.value is not None:
            b = _Code(f"Fraction({b.value})")
        else:
            a = _Code(f"Fraction(1) * {a.within(_SIGN)}", _PRODUCT)
    if op == "monus" and not (a.counts and b.counts):  # Python would not stop m * n - 1 at 0
        return _Code(f"card(index_range({b.text}, {a.text}))", counts=True)
    counts = a.counts and b.counts and (sign != "*" or a.value is not None or b.value is not None)
    return _Code(f"{a.within(binding)} {sign} {b.within(binding + 1)}", binding, counts)
