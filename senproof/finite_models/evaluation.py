"""The exact value of a term in a finite model. `refuted` and every witness rest on this alone."""

import math
import operator
from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from typing import Any

from senproof.finite_models import integrals
from senproof.finite_models.budget import Budget, Undecided, Undefined
from senproof.finite_models.continuous import ContinuousDiagrams
from senproof.finite_models.exponentials import Real, bits, exp
from senproof.finite_models.formulas import Formula
from senproof.finite_models.model import Cell, FiniteModel, Value
from senproof.finite_models.pointwise import FOLDED, POINTWISE, proper
from senproof.finite_models.quotients import Quotient, divide
from senproof.finite_models.random_variables import Diagrams
from senproof.terms import BINDERS, EVENT, LIFE, PROP, SET, Sort, Term, deep_recursion
from senproof.terms.laws import always_body

Scope = tuple[Any, ...]  # the values of the bound indices and reals, innermost first

RANDOM = (LIFE, EVENT)
MAX_STEPS = 20_000_000
_AT_EVERY_OUTCOME = ("eq", "le", "proper", "distinct")


def evaluate(term: Term, model: FiniteModel) -> Value:
    """A closed term's value: an int, a frozenset, a real, +∞, a bool, or a random one.

    A real is a Fraction, an Exponential or a Quotient. Raises Exhausted if that takes more than
    MAX_STEPS or is beyond exact arithmetic, and so where it rests on a value that the model lacks.
    """
    if term.loose:
        raise ValueError("only a closed term has a value")
    evaluator = Evaluator(model, Budget(MAX_STEPS))
    with deep_recursion():
        value = evaluator.value(term)
        return evaluator.diagrams.value(value) if term.sort in RANDOM else value


class Evaluator:
    """Values in one model. That of a lifetime or an event is a diagram.

    `read` records each cell that was needed. With `draw`, a cell that the model does not list gets
    its value from that function, once.
    """

    def __init__(
        self, model: FiniteModel, budget: Budget, draw: Callable[[Cell], Value] | None = None
    ) -> None:
        self.model, self.budget, self.draw = model, budget, draw or model.__getitem__
        self.diagrams = (ContinuousDiagrams if model.sources else Diagrams)(model.factors, budget)
        self.undefined = model.undefined
        self.stood_in: dict[str, Fraction] = {}  # those of its values that were needed
        self.read: dict[Cell, Value] = {}
        self.measured: dict[int, Real] = {}  # the events whose probability mattered
        self._known: dict[tuple[Term, Scope], Any] = {}
        self._cases: dict[Term, tuple[dict[int, Term], Term]] = {}

    def cell(self, cell: Cell) -> Value:
        if cell not in self.read:
            listed = cell in self.model.values
            self.read[cell] = self.model.values[cell] if listed else self.draw(cell)
        return self.read[cell]

    def value(self, term: Term, scope: Scope = ()) -> Any:
        if term.op == "nat" or term.op == "num":
            return term.data
        if term.op == "bound":
            return scope[term.data]
        key = term, scope[: term.loose]
        result = self._known.get(key)
        if result is None:
            self.budget.spend()
            result = self._known[key] = self._compute(term, scope)
        return result

    def scopes(self, binder: Term, scope: Scope) -> Iterator[Scope]:
        """The scope of a binder's body, for each member of its set."""
        members = sorted(self.value(binder.args[0], scope))
        self.budget.spend(len(members))
        return ((member, *scope) for member in members)

    def branch(self, where: Term, scope: Scope) -> Term:
        """The branch that a `where` takes. A long chain of cases is looked up in one step."""
        test = where.args[0]
        if not _is_case(test):
            return where.args[1] if self.value(test, scope) else where.args[2]
        if where not in self._cases:
            cases: dict[int, Term] = {}
            rest = where
            while rest.op == "where" and _is_case(case := rest.args[0]):
                if case.args[0] is not test.args[0]:
                    break
                cases.setdefault(case.args[1].data, rest.args[1])
                rest = rest.args[2]
            self._cases[where] = cases, rest
        cases, rest = self._cases[where]
        return cases.get(self.value(test.args[0], scope), rest)

    def _compute(self, term: Term, scope: Scope) -> Any:
        op, args = term.op, term.args
        match op:
            case "var" | "app":
                value = self.cell(Cell(term.data, self.value(args[0], scope) if args else None))
                return self.diagrams.of(value) if term.sort in RANDOM else value
            case "where":
                return self.value(self.branch(term, scope), scope)
            case "bound_real" | "forall_real" | "integral" | "mean_life" | "div":
                return self._of_laws(term, scope)
        try:
            if op in BINDERS:
                parts = [self.value(args[1], inner) for inner in self.scopes(term, scope)]
                parts += [self.value(k, scope) for k in args[2:]]
            else:
                parts = [self.value(arg, scope) for arg in args]
        except Undecided:
            if self.decisive(term, scope) is None:
                raise
            return op in ("or", "implies")
        if term.sort is PROP:
            if scope and op in _AT_EVERY_OUTCOME:
                self._require_fixed(args[0].sort, scope[: term.loose])
            return self._proposition(term, parts)
        if term.sort in RANDOM:
            return self._random(term, parts)
        return self._set(term, parts) if term.sort is SET else self._number(term, parts)

    def decisive(self, term: Term, scope: Scope) -> tuple[Term, Scope] | None:
        """A part that settles a connective by itself, whether or not the others have a value."""
        if term.op == "forall":
            parts = [(term.args[1], inner) for inner in self.scopes(term, scope)]
        else:
            parts = [(arg, scope) for arg in term.args if term.op in ("and", "or", "implies")]
        for n, part in enumerate(parts):
            with suppress(Undecided):
                if self.value(*part) is (term.op == "or" or (term.op, n) == ("implies", 1)):
                    return part
        return None

    def _require_fixed(self, sort: Sort, scope: Scope) -> None:
        """Diagrams tell constants apart by identity, and sources leave out ties with constants."""
        delicate = sort is LIFE or (sort is EVENT and self.model.sources)
        if delicate and any(isinstance(value, Formula) for value in scope):
            raise Undecided("what holds at every outcome is evaluated at fixed instants only")

    def counter_instant(self, term: Term, scope: Scope) -> Any:
        """A real at which the body of a `forall_real` is false; None if there is none."""
        later = always_body(term)
        body, low = (term.args[0], -math.inf) if later is None else (later, Fraction(0))
        return integrals.counter_instant(lambda s: self.value(body, (s, *scope)), low, self.budget)

    def _of_laws(self, term: Term, scope: Scope) -> Any:
        op, args = term.op, term.args
        if op == "bound_real":
            return scope[term.data]
        if op == "forall_real":
            return self.counter_instant(term, scope) is None
        parts = [self.value(arg, scope) for arg in args[:2]]
        if op == "integral":
            integrals.require_bounded(args[2])
            return integrals.integral(
                self.diagrams, parts[0], parts[1], lambda y: self.value(args[2], (y, *scope))
            )
        if op == "mean_life":
            found = integrals.mean_life(self.diagrams, parts[0])
        else:
            self.budget.spend((sum(map(bits, parts)) // 2048) ** 2)
            found = None if parts[1] == 0 else divide(*parts)
        if found is None and op not in self.undefined:
            raise Undefined(term, scope)
        return self.stood_in.setdefault(op, self.undefined[op]) if found is None else found

    def _set(self, term: Term, parts: list[Any]) -> frozenset[int]:
        match term.op:
            case "indices" | "image":
                return frozenset(parts)
            case "union" | "big_union":
                return frozenset().union(*parts)
            case "set_inter":
                return frozenset(parts[0] & parts[1])
            case "set_minus":
                return frozenset(parts[0] - parts[1])
            case "index_range":
                self.budget.spend(min(max(parts[1] - parts[0], 0), self.budget.left + 1))
                return frozenset(range(*parts))
        raise _meaningless(term)

    def _number(self, term: Term, parts: list[Any]) -> Any:
        match term.op:
            case "add":
                return sum(parts[1:], parts[0])
            case "sub":
                return parts[0] - parts[1]
            case "total":
                return sum(parts, Fraction(0))
            case "mul" | "product" | "index_mul":
                return self._product(parts)
            case "power":
                self.budget.spend(min(parts[1] // 8, self.budget.left + 1))
                return self._product([parts[0]] * parts[1])
            case "index_power":
                self.budget.spend(min(parts[0].bit_length() * parts[1] // 8, self.budget.left + 1))
                return parts[0] ** parts[1]
            case "exp":
                return parts[0].exp() if isinstance(parts[0], Formula) else exp(parts[0])
            case "to_real":
                return Fraction(parts[0])
            case "monus":
                return max(parts[0] - parts[1], 0)
            case "card":
                return len(parts[0])
            case "choose":
                self.budget.spend(min(parts) * parts[0].bit_length() // 8)
                return math.comb(*parts)
            case "prob":
                return self._probability(parts[0], term)
            case "cdf":
                return self._probability(self._event("dft_event", parts[0], parts[1]), term)
            case "rel":
                return self._probability(self._event("drbd_event", parts[0], parts[1]), term)
        raise _meaningless(term)

    def _product(self, factors: list[Any]) -> Any:
        # Shared squares double their digits at each level, so long numbers cost more.
        self.budget.spend((sum(map(bits, factors)) // 2048) ** 2)
        return math.prod(factors[1:], start=factors[0]) if factors else Fraction(1)

    def _probability(self, event: int, term: Term) -> Real:
        probability = self.diagrams.probability(event)
        if not has_bound_real(term):
            self.measured[event] = probability
        return probability

    def _event(self, op: str, lifetime: int, instant: Real) -> int:
        return self.diagrams.apply(POINTWISE[op], (lifetime, self.diagrams.of(instant)))

    def _random(self, term: Term, parts: list[Any]) -> int:
        match term.op:
            case "at":
                if isinstance(parts[0], Quotient):
                    raise Undecided("a lifetime is no irrational quotient")
                return self.diagrams.of(parts[0])
            case "dft_event" | "drbd_event":
                return self._event(term.op, parts[0], parts[1])
            case "at_least":
                return self.diagrams.at_least(term.data, parts)
            case "at_least_of":
                return self.diagrams.at_least(parts[-1], parts[:-1])
            case "vote":
                return self.diagrams.vote(parts[-1], parts[:-1])
            case op if op in POINTWISE:
                return self.diagrams.apply(POINTWISE[op], tuple(parts))
            case op if op in FOLDED:
                function, start = FOLDED[op]
                return self.diagrams.fold(function, self.diagrams.of(start), parts)
        raise _meaningless(term)

    def _proposition(self, term: Term, parts: list[Any]) -> bool:
        match term.op:
            case "and" | "forall":
                return all(parts)
            case "or":
                return any(parts)
            case "not":
                return not parts[0]
            case "implies":
                return not parts[0] or bool(parts[1])
            case "eq" | "le" if term.args[0].sort in RANDOM:
                return self.diagrams.holds(getattr(operator, term.op), tuple(parts))
            case "eq":
                return bool(parts[0] == parts[1])
            case "le" | "subset":
                return bool(parts[0] <= parts[1])
            case "member":
                return parts[0] in parts[1]
            case "finite":
                return True
            case "nonempty":
                return bool(parts[0])
            case "disjoint" | "pairwise_disjoint":
                return sum(map(len, parts)) == len(frozenset().union(*parts))
            case "proper":
                return self.diagrams.holds(proper, tuple(parts))
            case "distinct":
                return self.diagrams.distinct(parts)
            case "independent":
                for event in parts:
                    self._probability(event, term)
                return self.diagrams.independent(parts)
            case "independent_lifetimes":
                return integrals.independent(self.diagrams, parts)
        raise _meaningless(term)


def has_bound_real(term: Term) -> bool:
    """Whether the real of a binder around it occurs in it. Those have the odd bits of `unbound`."""
    return bool(term.unbound and term.unbound & 4**term.loose // 3 * 2)


def _is_case(test: Term) -> bool:
    return test.op == "eq" and test.args[1].op == "nat"


def _meaningless(term: Term) -> NotImplementedError:
    return NotImplementedError(f"the operator {term.op} has no meaning in finite models")
