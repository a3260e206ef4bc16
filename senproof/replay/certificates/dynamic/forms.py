"""Solve a chain exactly, and compare the solution with a closed or a symbolic form.

The Laplace transform turns Kolmogorov's backward equation at a place into

    (z + exit rate) · V(z) = V at time 0 + Σ rate · V′(z).

V(z) is a rational function that vanishes at infinity, with poles only at z = −r for exit rates r.
Its term c · k! / (z + r)^(k+1) is the term c · t^k · exp(−r·t) of V(t). So the equations are solved
once for each r, in powers of ε = z + r. That keeps the terms of different r apart, whose sums
would have huge denominators.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import factorial

from senproof.replay.certificates.dynamic.chain import Chain, Choice, Mix, Wait
from senproof.replay.certificates.dynamic.values import Number, Numbers, Value, evaluate, read_value
from senproof.replay.certificates.dynamic.work import Work
from senproof.replay.proofs.terms import Rejected, require

Written = list[tuple[Value, int, Value]]
Form = dict[tuple[int, Number], Number]  # c by k and r; no c is 0

# p, and the first coefficients of the power series ε^p · V. Those that are known are always the
# same in number, and at least p.
Series = tuple[int, list[Number]]


def read_form(terms: Sequence[object], symbolic: bool) -> Written:
    written = []
    for term in terms:
        match term:
            case [c, k, r] if type(k) is int and k >= 0 and (symbolic or type(c) is type(r) is str):
                written.append((read_value(c), k, read_value(r)))
            case _:
                raise Rejected("a term of its form is malformed")
    return written


def evaluate_form(written: Written, numbers: Numbers) -> Form:
    form: Form = {}
    for c, k, r in written:
        key = (k, evaluate(r, numbers))
        form[key] = numbers.checked(evaluate(c, numbers) + form.get(key, 0))
    return {key: c for key, c in form.items() if c}


def solve_exactly(chain: Chain, numbers: Numbers, work: Work) -> Form:
    """The probability that the chain's one output has failed."""
    zero = numbers.constant(Fraction(0))
    exits: dict[Number, set[int]] = {}  # the places with each exit rate
    for n, place in enumerate(chain.places):
        if isinstance(place, Wait):
            exits.setdefault(sum((rate for _, rate in place.rates), zero), set()).add(n)
    mixes = [p.options if isinstance(p, Choice) else (p.rates,) for p in chain.places]
    successors = [[m for mix in options for m, _ in mix] for options in mixes]
    form: Form = {}
    for r, poles in exits.items():
        work.spend(3 * len(successors) + sum(map(len, successors)))
        orders: list[int] = []
        for n, after in enumerate(successors):
            orders.append((n in poles) + max((orders[m] for m in after), default=0))
        gaps = {n: gap for s, places in exits.items() for gap in [s - r] for n in places}
        order, series = _Expansion(max(orders), numbers, work).solve(chain, gaps)
        for k, c in enumerate(reversed(series[:order])):
            if c:
                form[k, r] = numbers.checked(c / numbers.constant(Fraction(factorial(k))))
    return form


class _Expansion:
    """The series of all places at one pole."""

    def __init__(self, length: int, numbers: Numbers, work: Work) -> None:
        self._length, self._numbers, self._work = length, numbers, work
        self._zero = numbers.constant(Fraction(0))
        self._series: list[Series] = []

    def solve(self, chain: Chain, gaps: dict[int, Number]) -> Series:
        """`gaps` has each exit rate less r, so that z + exit rate = ε + gap."""
        for n, place in enumerate(chain.places):
            if isinstance(place, Wait):
                order, series = self._sum(place.rates)
                if place.label:  # the output has failed, and so nothing more can happen
                    series[0] = self._numbers.constant(Fraction(1))
                self._series.append(self._divide(order, series, gaps[n]))
            else:
                options = [self._sum(mix) for mix in place.options]
                poles = [{p - i: c for i, c in enumerate(s[:p]) if c} for p, s in options]
                same = all(pole == poles[0] for pole in poles)
                require(same, "the module has a range, and so no closed form")
                self._series.append(options[0])
        return self._sum(chain.start)

    def _sum(self, mix: Mix) -> Series:
        self._work.spend((1 + len(mix)) * (2 + self._length))
        order = max((self._series[m][0] for m, _ in mix), default=0)
        total = [self._zero] * self._length
        for m, weight in mix:
            p, series = self._series[m]
            for i, c in zip(range(order - p, self._length), series, strict=False):
                if c:
                    total[i] = self._numbers.checked(total[i] + c * weight)
        return order, total

    def _divide(self, order: int, series: list[Number], gap: Number) -> Series:
        if not gap:
            return order + 1, series
        quotient, last = [], self._zero
        for c in series:
            last = self._numbers.checked((c - last) / gap)
            quotient.append(last)
        return order, quotient
