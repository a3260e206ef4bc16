"""A closed form or a mean life as text, as LaTeX and for sympy."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Context, Decimal, Inexact
from fractions import Fraction
from typing import Any, NamedTuple

from senproof.trees.dynamic.closed_forms import Term
from senproof.trees.dynamic.values import ZERO, Value, evaluate
from senproof.trees.model.expressions import Call, call, written

_SUM, _PRODUCT, _ATOM = range(3)  # how tightly a piece holds together
_LATEX_ESCAPES = {ord(char): f"\\{char}" for char in "#$%&_{}"}


class _Style(NamedTuple):
    minus: str
    times: str
    quotient: str
    power: str
    brackets: str
    decay: str
    name: Callable[[str], str]
    decimals: bool


def _symbol(name: str) -> str:
    """The name of a parameter's sympy symbol, which must not be that of the time."""
    return '"t"' if name == "t" else name


def _latex_name(name: str) -> str:
    shown = written(name).translate(_LATEX_ESCAPES)
    return shown if len(shown) == 1 else f"\\mathit{{{shown}}}"


def _sympy_name(name: str) -> str:
    plain = len(name) == 1 and "a" <= name <= "z" and name != "t"
    return name if plain else f"Symbol({_symbol(name)!r})"


_TEXT = _Style("−", "·", "{}/{}", "{}^{}", "({})", "exp(−{})", written, True)
_LATEX = _Style(
    "-", r" \, ", r"\frac{{{}}}{{{}}}", "{}^{{{}}}", r"\left({}\right)", "e^{{-{}}}",
    _latex_name, True,
)  # fmt: skip
_SYMPY = _Style("-", "*", "{}/{}", "{}**{}", "({})", "exp(-{})", _sympy_name, False)


@dataclass(frozen=True)
class ClosedForm:
    """The probability of failure by t: the sum of factor · t^power · exp(−rate·t) over `terms`.

    It holds wherever the two sides of each pair in `unequal` differ.
    """

    terms: tuple[Term, ...]
    unequal: tuple[tuple[Value, Value], ...] = ()

    @property
    def text(self) -> str:
        return _sum(self.terms, _TEXT)

    @property
    def latex(self) -> str:
        return _sum(self.terms, _LATEX)

    @property
    def sympy(self) -> str:
        """A string for `sympy.sympify`, with exact fractions."""
        return _sum(self.terms, _SYMPY)

    @property
    def conditions(self) -> tuple[str, ...]:
        return _inequalities(self.unequal)

    def expression(self) -> Any:
        """The form as a sympy expression in the symbol t and those of the parameters."""
        from sympy import Add, Rational, Symbol, exp

        def atom(x: Fraction | str) -> Any:
            return Symbol(_symbol(x)) if isinstance(x, str) else Rational(*x.as_integer_ratio())

        t = Symbol("t")
        return Add(
            *(evaluate(c, atom) * t**k * exp(-evaluate(r, atom) * t) for c, k, r in self.terms)
        )


@dataclass(frozen=True)
class MeanLife:
    """The sum of `terms`, or infinite if that is None.

    It holds wherever all of `positive` are above 0, and the sides of each pair in `unequal` differ.
    """

    terms: tuple[Value, ...] | None
    positive: tuple[Value, ...]
    unequal: tuple[tuple[Value, Value], ...]

    @property
    def text(self) -> str:
        return self._written(_TEXT, "infinite")

    @property
    def latex(self) -> str:
        return self._written(_LATEX, r"\infty")

    @property
    def sympy(self) -> str:
        """A string for `sympy.sympify`, with exact fractions."""
        return self._written(_SYMPY, "oo")

    @property
    def conditions(self) -> tuple[str, ...]:
        signs = (f"{_piece(value, _TEXT, _SUM)} > 0" for value in self.positive)
        return (*signs, *_inequalities(self.unequal))

    def _written(self, style: _Style, infinite: str) -> str:
        match self.terms:
            case None:
                return infinite
            case (whole,):
                return _piece(whole, style, _SUM)
        return _sum(tuple(Term(term, 0, ZERO) for term in self.terms), style)


def _inequalities(pairs: tuple[tuple[Value, Value], ...]) -> tuple[str, ...]:
    return tuple(" ≠ ".join(_piece(x, _TEXT, _SUM) for x in pair) for pair in pairs)


def _sum(terms: tuple[Term, ...], style: _Style) -> str:
    text = ""
    for factor, power, rate in terms:
        negative, size = _signed(factor)
        parts = [] if size == 1 and (power or rate != 0) else [_piece(size, style, _PRODUCT)]
        if power:
            parts.append(style.power.format("t", power) if power > 1 else "t")
        if rate != 0:
            speed = [] if rate == 1 else [_piece(rate, style, _PRODUCT)]
            parts.append(style.decay.format(style.times.join([*speed, "t"])))
        sign = f" {style.minus if negative else '+'} " if text else style.minus * negative
        text += sign + style.times.join(parts)
    return text or "0"


def _signed(value: Value) -> tuple[bool, Value]:
    """Whether the value has a minus sign in front, and the value without it."""
    if isinstance(value, Fraction):
        return value < 0, abs(value)
    if isinstance(value, str) or value.name not in "*/":
        return False, value
    negative, left = _signed(value.args[0])
    unit = left == 1 and value.name == "*"
    return negative, value.args[1] if unit else call(value.name, (left, value.args[1]))


def _piece(value: Value, style: _Style, needed: int) -> str:
    text, strength = _written(value, style)
    return text if strength >= needed else style.brackets.format(text)


def _written(value: Value, style: _Style) -> tuple[str, int]:
    negative, size = _signed(value)
    if negative:
        return style.minus + _piece(size, style, _PRODUCT), _SUM
    if isinstance(size, str):
        return style.name(size), _ATOM
    if isinstance(size, Fraction):
        if digits := _decimal(size) if style.decimals or size.denominator == 1 else None:
            return digits, _ATOM
        return style.quotient.format(*size.as_integer_ratio()), _PRODUCT
    return _operation(size, style)


def _operation(formula: Call, style: _Style) -> tuple[str, int]:
    symbol, (left, right) = formula.name, formula.args
    if symbol == "^":
        return style.power.format(_piece(left, style, _ATOM), right), _ATOM
    if symbol == "/":
        above, below = (_SUM, _SUM) if style is _LATEX else (_PRODUCT, _ATOM)
        return style.quotient.format(
            _piece(left, style, above), _piece(right, style, below)
        ), _PRODUCT
    if symbol == "*":
        return style.times.join(_piece(x, style, _PRODUCT) for x in (left, right)), _PRODUCT
    sign = style.minus if symbol == "-" else "+"
    return f"{_piece(left, style, _SUM)} {sign} {_piece(right, style, _PRODUCT)}", _SUM


def _decimal(number: Fraction) -> str | None:
    """The number's digits, if they end soon."""
    if number.denominator == 1:
        return str(number)
    try:
        digits = Context(prec=20, traps=[Inexact]).divide(*map(Decimal, number.as_integer_ratio()))
    except Inexact:
        return None
    return f"{digits:f}" if digits.adjusted() > -20 else None
