"""A tree's mean time to failure as a formula in its parameters.

Each leaf's reliability is a sum of terms c · tᵏ · exp(−rate·t), and so is the top event's, through
a decision diagram. The integral of such a term is c · k! / rateᵏ⁺¹.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from fractions import Fraction
from math import factorial

from senproof.errors import InputError
from senproof.gate_graphs.counted import ALWAYS, NEVER, CountedDiagram, OutOfSteps
from senproof.gate_graphs.graph import graph_of
from senproof.gate_graphs.order_search import good_order
from senproof.terms import deep_recursion
from senproof.trees.dynamic.certificate import rates_of
from senproof.trees.dynamic.notation import MeanLife
from senproof.trees.dynamic.ratios import Field, Ratio, TooLong
from senproof.trees.dynamic.symbolic import Writer
from senproof.trees.dynamic.values import ZERO, Value, evaluate
from senproof.trees.laws.leaves import Leaves
from senproof.trees.model import BasicEvent, quoted
from senproof.trees.structure.blocks import Leaf, failure_of

MAX_PARAMETERS, MAX_NODES, MAX_TERMS = 30, 5000, 128
_MAX_PRODUCTS = 20_000  # of two terms
_MAX_MONOMIALS = 120  # of the numerator, if all is put over one denominator

Sum = dict[tuple[Ratio, int], Ratio]  # (a rate, a power of t) -> a factor


class NoFormula(InputError):
    def __init__(self, reason: str) -> None:
        super().__init__(f"the mean time to failure has no formula, since {reason}")


def mean_life(leaves: Leaves) -> MeanLife:
    """For a tree that never recovers. Raises NoFormula."""
    if not (names := leaves.parameters):
        raise NoFormula("the tree's laws have no parameters")
    try:
        if len(names) > MAX_PARAMETERS:
            raise TooLong
        sums = _Sums(Field(names))
        with deep_recursion():
            return _integral(sums.reliability(leaves), sums.field, names)
    except (TooLong, OutOfSteps):
        raise NoFormula("it would be too long") from None
    except ZeroDivisionError:
        raise NoFormula("a law divides by 0") from None


class _Sums:
    """Arithmetic on sums of terms, with a count of the work."""

    def __init__(self, field: Field) -> None:
        self.field, self._products = field, 0
        self._zero, self._one = field.atom(0), field.atom(1)

    def reliability(self, leaves: Leaves) -> Sum:
        top = leaves.top
        laws = {failure_of(k): self._of_leaf(leaf, leaves) for k, leaf in enumerate(top.leaves)}
        if (order := good_order(top.event, laws, MAX_NODES)) is None:
            raise TooLong
        diagram = CountedDiagram(graph_of(top.event, order), 40 * MAX_NODES)
        found: dict[int, Sum] = {NEVER: {(self._zero, 0): self._one}, ALWAYS: {}}
        for node in diagram.below(diagram.root):
            k, failed, working = diagram.nodes[node]
            gain = self._product(laws[order[k]], self._minus(found[working], found[failed]))
            found[node] = self._total([*found[failed].items(), *gain])
        return found[diagram.root]

    def _of_leaf(self, leaf: Leaf, leaves: Leaves) -> Sum:
        certain = {(self._zero, 0): self._one}
        if not isinstance(leaf, BasicEvent):
            if (form := leaves.modules.general_form(leaf)) is None:
                raise NoFormula(f"the module {quoted(leaf.name)} has no exact law")
            terms = (((self._ratio(rate), k), self._ratio(c)) for c, k, rate in form.terms)
            return self._minus(certain, self._total(terms))
        if (given := rates_of(leaf, {})) is None:
            kinds = "exponential, Erlang or fixed, and rational in the parameters"
            raise NoFormula(f"the law of {quoted(leaf.name)} is not {kinds}")
        if leaf.distribution == "fixed":
            return self._minus(certain, {(self._zero, 0): self._ratio(given["prob"])})
        rate, phases = self._ratio(given["lambda"]), given.get("phases")
        powers = range(int(phases) if isinstance(phases, Fraction) else 1)
        return self._total(((rate, k), rate**k / factorial(k)) for k in powers)

    def _ratio(self, value: Value) -> Ratio:
        return evaluate(value, self.field.atom)

    def _minus(self, one: Sum, other: Sum) -> Sum:
        return self._total([*one.items(), *((key, -factor) for key, factor in other.items())])

    def _product(self, one: Sum, other: Sum) -> Iterator[tuple[tuple[Ratio, int], Ratio]]:
        self._products += len(one) * len(other)
        if self._products > _MAX_PRODUCTS:
            raise TooLong
        for (rate, power), factor in one.items():
            yield from (((rate + r, power + k), factor * c) for (r, k), c in other.items())

    def _total(self, terms: Iterable[tuple[tuple[Ratio, int], Ratio]]) -> Sum:
        found: Sum = {}
        for key, factor in terms:
            found[key] = found[key] + factor if key in found else factor
        found = {key: factor for key, factor in found.items() if factor}
        if len(found) > MAX_TERMS:
            raise TooLong
        return found


def _integral(reliability: Sum, field: Field, names: list[str]) -> MeanLife:
    """The terms one by one, or over one denominator if that has fewer conditions or is shorter.

    A divisor that cancels is no condition: with its rates above 0, the mean life is continuous.
    """
    rates = dict.fromkeys(rate for rate, _ in reliability if rate)
    doubtful = [Writer(names).rate(rate) for rate in rates if not _is_positive(rate)]

    def written(parts: list[Ratio], *, infinite: bool = False) -> MeanLife:
        writer = Writer(names)
        terms = tuple(writer.factored(part, unsigned=len(parts) == 1) for part in parts)
        unequal = tuple(pair for pair in writer.conditions if pair[1] != ZERO)
        return MeanLife(None if infinite else terms, (*names, *doubtful), unequal)

    if limit := reliability.get((field.atom(0), 0)):  # the probability of never failing
        return written([limit, field.atom(1) / limit], infinite=True)
    by_rate: dict[Ratio, Ratio] = {}
    for (rate, power), factor in sorted(reliability.items(), key=lambda term: _rank(*term[0])):
        for n in range(power + 1):  # one division at a time, since each factors its divisor
            factor = factor * max(n, 1) / rate
        by_rate[rate] = by_rate[rate] + factor if rate in by_rate else factor
    parts = list(filter(None, by_rate.values()))
    forms = [written(parts)]
    with suppress(TooLong):
        whole = field.atom(0)
        for part in parts:
            if len((whole := whole + part).above) > _MAX_MONOMIALS:
                raise TooLong
        forms.append(written([whole] if whole else []))
    return min(forms, key=lambda form: (len(form.unequal), len(form.text)))


def _is_positive(ratio: Ratio) -> bool:
    """Whether its signs show that it is above 0 wherever the parameters are."""
    polynomials = [ratio.above, *(factor for factor, _ in ratio.below)]
    return all(factor > 0 for polynomial in polynomials for factor in polynomial.values())


def _rank(rate: Ratio, power: int) -> tuple[object, ...]:
    """Short rates first, and among those the earlier parameters."""
    terms = [([-n for n in powers], factor) for powers, factor in rate.above.terms()]
    return len(terms), terms, power
