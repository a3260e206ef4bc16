"""Write a statement out for fixed sets, indices and instants, and sort what is left to satisfy.

This only guides the search. Where a term cannot be written out, it guesses.
"""

from collections.abc import Container, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from senproof.finite_models.evaluation import RANDOM, Evaluator, Scope
from senproof.finite_models.exponentials import Exponential, Real
from senproof.finite_models.model import Cell
from senproof.finite_models.pointwise import FOLDED
from senproof.finite_models.quotients import Quotient, near
from senproof.terms import (
    BINDERS,
    CERTAIN,
    FALSE,
    FOLDS,
    IMPOSSIBLE,
    ONE,
    PROP,
    REAL,
    TRUE,
    ZERO,
    Term,
    Var,
    make,
    nat,
    num,
    subterms,
)

LAWS = ("forall_real", "integral", "mean_life", "independent_lifetimes")
MEASURES = ("prob", "cdf", "rel", "forall_real", "integral", "mean_life")
_WRITTEN_OUT = {
    "big_union": ("union", IMPOSSIBLE),
    "big_inter": ("inter", CERTAIN),
    "product": ("mul", ONE),
    "total": ("add", ZERO),
    "forall": ("and", TRUE),
}
_BINARY = {min: ("min", make("never")), max: ("max", make("at", ZERO))}


@dataclass
class GroundTerms:
    """Terms without binders, in which only lifetimes, events and parameters are still unknown."""

    observed: list[Term] = field(default_factory=list)  # the claim, and whatever fits nowhere else
    pointwise: list[Term] = field(default_factory=list)  # hypotheses about every outcome
    families: list[list[Term]] = field(default_factory=list)  # independent events
    numeric: list[Term] = field(default_factory=list)  # hypotheses about probabilities
    definitions: dict[Term, Term] = field(default_factory=dict)  # already replaced in the above

    @property
    def roots(self) -> list[Term]:
        events = [event for family in self.families for event in family]
        return [*self.observed, *events, *self.pointwise, *self.numeric, *self.definitions.values()]


def is_cell(term: Term) -> bool:
    return term.op == "var" or term.op == "app"


def cell_of(term: Term) -> Cell:
    return Cell(term.data, term.args[0].data if term.args else None)


def is_random(term: Term) -> bool:
    return any(variable.sort in RANDOM for variable in term.free)


def uses(operators: Container[str], *terms: Term) -> bool:
    return any(part.op in operators for part in subterms(*terms))


def measures(*terms: Term) -> bool:
    """Whether the terms speak of a probability, or of all instants."""
    return uses(MEASURES, *terms)


def parameters(facts: Sequence[Term], claim: Term) -> frozenset[Var]:
    """The reals that hypotheses tie to probabilities, as p in cdf(X, t) = p.

    Instants and the arguments of exp are left out: no polynomial says what they do.
    """
    tied = {v for fact in facts if measures(fact) for v in fact.free if v.sort is REAL}
    for part in subterms(*facts, claim) if tied else ():
        tied -= part.args[0].free if part.op == "exp" else instant_variables(part)
    return frozenset(tied)


def instant_variables(term: Term) -> frozenset[Var]:
    """Those in the instant that the operator takes, if it takes one."""
    takes = term.op in ("at", "dft_event", "drbd_event", "cdf", "rel", "integral")
    return term.args[term.op != "at"].free if takes else frozenset()


class Grounder:
    """Writes terms out with the values of an evaluator, except those of the parameters."""

    def __init__(self, fixed: Evaluator, open_reals: frozenset[Var]) -> None:
        self.fixed, self.open_reals = fixed, open_reals
        self.problem = GroundTerms()
        self._done: dict[tuple[Term, Scope], Term] = {}
        self._open: dict[frozenset[Var], bool] = {}

    def is_open(self, term: Term) -> bool:
        if term.free not in self._open:
            self._open[term.free] = is_random(term) or not term.free.isdisjoint(self.open_reals)
        return self._open[term.free]

    def assume(self, fact: Term, scope: Scope = ()) -> bool:
        """Add a hypothesis to the problem. False if it fails already."""
        args, problem = fact.args, self.problem
        if not self.is_open(fact):
            return bool(self.fixed.value(fact, scope))
        match fact.op:
            case "and":
                return all(self.assume(arg, scope) for arg in args)
            case "forall":
                return all(self.assume(args[1], inner) for inner in self.fixed.scopes(fact, scope))
            case "where" if not self.is_open(args[0]):
                return self.assume(self.fixed.branch(fact, scope), scope)
            case "implies" if not self.is_open(args[0]):
                return not self.fixed.value(args[0], scope) or self.assume(args[1], scope)
            case "or" if len(undecided := [arg for arg in args if self.is_open(arg)]) == 1:
                decided = [self.fixed.value(arg, scope) for arg in args if not self.is_open(arg)]
                return any(decided) or self.assume(undecided[0], scope)
            case "independent":
                problem.families.append(self.bodies(fact, scope))
                return True
        self.sort_out(fact, scope)
        return True

    def sort_out(self, fact: Term, scope: Scope) -> None:
        ground, problem = self.ground(fact, scope), self.problem
        if ground.op in ("eq", "le", "proper", "distinct") and ground.args[0].sort in RANDOM:
            problem.pointwise.append(ground)
        elif measures(ground) or not ground.free.isdisjoint(self.open_reals):
            problem.numeric.append(ground)
        else:
            problem.observed.append(ground)

    def observe(self, claim: Term) -> None:
        self.problem.observed.insert(0, self.ground(claim, ()))

    def ground(self, term: Term, scope: Scope) -> Term:
        key = term, scope[: term.loose]
        if key not in self._done:
            self.fixed.budget.spend(2)
            self._done[key] = self.written_out(term, scope)
        return self._done[key]

    def bodies(self, binder: Term, scope: Scope) -> list[Term]:
        return [self.ground(binder.args[1], inner) for inner in self.fixed.scopes(binder, scope)]

    def _constant(self, term: Term, scope: Scope) -> Term:
        value = self.fixed.value(term, scope)
        return _number(value) if term.sort is REAL else TRUE if value else FALSE

    def _instant(self, term: Term, scope: Scope) -> Term:
        return num(near(self.fixed.value(term, scope)))

    def written_out(self, term: Term, scope: Scope) -> Term:
        op, args = term.op, term.args
        if term.sort not in RANDOM and not self.is_open(term):
            return self._constant(term, scope)
        match op:
            case "var":
                return term
            case "app":
                return Term(op, [nat(self.fixed.value(args[0], scope))], term.data)
            case "where":
                if self.is_open(args[0]):
                    self.problem.observed += [self.ground(arg, scope) for arg in args]
                return self.ground(self.fixed.branch(term, scope), scope)
            case "at":
                return make(op, self._instant(args[0], scope))
            case "dft_event" | "drbd_event" | "cdf" | "rel":
                kind = {"cdf": "dft_event", "rel": "drbd_event"}.get(op, op)
                event = make(kind, self.ground(args[0], scope), self._instant(args[1], scope))
                return event if kind == op else make("prob", event)
            case "independent":
                self.problem.observed += self.bodies(term, scope)
                return TRUE
            case "power":
                exponent = self.fixed.value(args[1], scope)
                self.fixed.budget.spend(exponent)
                return make("mul", ONE, ONE, *[self.ground(args[0], scope)] * exponent)
            case "at_least_of":
                events = self.bodies(term, scope) or [IMPOSSIBLE]
                return Term("at_least", events, self.fixed.value(args[2], scope))
            case "vote":
                return self._vote(self.fixed.value(args[2], scope), self.bodies(term, scope))
            case _ if op in FOLDS:
                name, start = _BINARY[min if FOLDED[op][0] is min else max]
                return _balanced(name, [*self.bodies(term, scope), start])
            case _ if op in _WRITTEN_OUT:
                name, start = _WRITTEN_OUT[op]
                parts = self.bodies(term, scope) or [start]
                return Term(name, parts) if parts[1:] else parts[0]
        if op in BINDERS or any(arg.sort not in (*RANDOM, REAL, PROP) for arg in args):
            return self._constant(term, scope)
        return Term(op, [self.ground(arg, scope) for arg in args], term.data)

    def _vote(self, k: int, lifetimes: list[Term]) -> Term:
        if not 0 < k <= len(lifetimes):
            return make("never") if k else make("at", ZERO)
        self.fixed.budget.spend(2 * k * len(lifetimes))
        smallest: list[Term] = []
        for life in lifetimes:
            for n, other in enumerate(smallest):
                smallest[n], life = make("min", other, life), make("max", other, life)
            smallest = [*smallest, life][:k]
        return smallest[-1]

    def finish(self) -> GroundTerms:
        """The problem, in which each lifetime or event that an equation defines is replaced."""
        problem = self.problem
        defined: dict[Term, Term] = {}
        done: dict[Term, Term] = {}

        def expand(term: Term) -> Term:
            if term not in done:
                self.fixed.budget.spend()
                if term in defined:
                    done[term] = expand(defined[term])
                else:
                    done[term] = Term(term.op, [expand(arg) for arg in term.args], term.data)
            return done[term]

        kept = []
        for fact in problem.pointwise:
            sides = [expand(side) for side in fact.args] if fact.op == "eq" else []
            for cell, value in zip(sides, sides[::-1], strict=True):
                if is_cell(cell) and all(part is not cell for part in subterms(value)):
                    defined[cell] = value
                    done.clear()
                    break
            else:
                kept.append(fact)
        if not defined:
            return problem
        return GroundTerms(
            [expand(term) for term in problem.observed],
            [expand(term) for term in kept],
            [[expand(event) for event in family] for family in problem.families],
            [expand(term) for term in problem.numeric],
            {cell: expand(value) for cell, value in defined.items()},
        )


def instants(terms: Sequence[Term]) -> tuple[Fraction, ...]:
    """Of all the subterms of a problem, the numbers that lifetimes are compared with, in order."""
    found = {term.args[1].data for term in terms if term.op in ("dft_event", "drbd_event")}
    found |= {term.args[0].data for term in terms if term.op == "at" and term.args[0] is not ZERO}
    return tuple(sorted(found))


def _number(value: Real | Quotient) -> Term:
    if isinstance(value, Quotient):
        return make("div", _number(value.top), _number(value.bottom))
    if isinstance(value, Exponential):
        return make("add", ZERO, *[num(c) * make("exp", num(q)) for q, c in value.terms])
    return num(value)


def _balanced(op: str, parts: list[Term]) -> Term:
    if len(parts) == 1:
        return parts[0]
    half = len(parts) // 2
    return make(op, _balanced(op, parts[:half]), _balanced(op, parts[half:]))
