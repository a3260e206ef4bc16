"""What both searches do: turn a skeleton into drafts, and evaluate the hypotheses in a draft."""

import random
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import count, cycle

from senproof.finite_models import bounded
from senproof.finite_models.budget import Budget, Exhausted, Undecided
from senproof.finite_models.draft import Draft
from senproof.finite_models.evaluation import RANDOM, Evaluator
from senproof.finite_models.grounding import (
    LAWS,
    Grounder,
    instant_variables,
    is_random,
    measures,
    parameters,
)
from senproof.finite_models.laws import Laws, lifetimes_in
from senproof.finite_models.model import Cell, FiniteModel, Random, Value
from senproof.finite_models.outcomes import Style
from senproof.finite_models.skeletons import Constants, Skeleton, completed, overridden, spread
from senproof.finite_models.spaces import Outcomes, Spaces
from senproof.finite_models.tuning import SOLVER_STEPS, tune
from senproof.language import Statement
from senproof.terms import REAL, Term, Var, make, subterms
from senproof.terms.signature import OF_FORMAT_3

# Values for what has none: any would do for x / 0, and a mean life that diverges is at least long.
STAND_INS = [{"div": Fraction(n), "mean_life": Fraction(10**9)} for n in (0, 1)]
NO_VALUES = FiniteModel((), {}, STAND_INS[0])
MAX_ENCODING_STEPS = 60_000
MAX_LITERAL_PLACES = 40
_RATES: list[Sequence[int | str]] = [range(1, 6), range(3, 0, -1), [1], ["1/2"]]

Known = Callable[[Cell], Value | None]


@dataclass(frozen=True)
class Frame:
    """A skeleton that meets the hypotheses about it, and the spaces that go with it."""

    constants: Constants
    spaces: Spaces
    laws: Laws | None = None  # if the statement speaks of any


class Attempts:
    """The state of one search. The same statement always leads to the same attempts."""

    def __init__(self, statement: Statement, budget: Budget, *, with_claim: bool) -> None:
        self.budget, self.rng = budget, random.Random(0)
        self.facts = sorted(statement.assume, key=is_random)  # the cheap ones first
        self.claim = statement.claim if with_claim else make("and")
        self.terms = list(subterms(*self.facts, self.claim))
        self.literals = sorted({term.data for term in self.terms if term.op == "nat"})
        self.open_reals = parameters(self.facts, self.claim)
        self.variables = sorted(Cell(v) for v in statement.term.free if not v.family)
        self.operators = {term.op for term in self.terms}
        self.of_format_3 = not self.operators.isdisjoint(OF_FORMAT_3)
        self._drawn: Outcomes = {}
        self._bounds = _bounds(self.facts)

    def frame(self, skeleton: Skeleton) -> Frame | None:
        """None if a hypothesis about sets, indices or instants fails."""
        if not self.of_format_3:
            return self._frame(skeleton, self.budget)
        with suppress(Exhausted):  # a range may end at 2ⁿ
            return self._frame(skeleton, Budget(self.budget.left // 8, self.budget))
        self.budget.spend(0)
        return None

    def _frame(self, skeleton: Skeleton, budget: Budget) -> Frame | None:
        pending: set[Cell] = set()

        def draw(cell: Cell) -> Value:
            value = skeleton(cell)
            if cell not in pending:  # hypotheses may bound two cells by each other
                pending.add(cell)
                for relation, bound in self._bounds.get(cell.variable, ()):
                    given = fixed.value(bound)
                    value = given if relation == "eq" else value | given
            return value

        fixed = Evaluator(NO_VALUES, budget, draw)
        laws = None if self.operators.isdisjoint(LAWS) else Laws(fixed, self.open_reals)
        grounder = laws or Grounder(fixed, self.open_reals)
        for cell in self.variables:
            fixed.cell(cell)
        if not all(grounder.assume(fact) for fact in self.facts):
            return None
        grounder.observe(self.claim)
        constants = {c: value for c, value in fixed.read.items() if c.variable.sort not in RANDOM}
        return Frame(constants, Spaces(grounder.finish(), self._drawn, self.budget), laws)

    def spread_frame(self, size: int) -> Frame | None:
        """A frame whose sets have `size` members each, and share none."""
        beyond = max([n for n in self.literals if n < 1000], default=0) + 1
        far = beyond + len(self.variables) * (size + 2)  # doubled indices then meet no others
        for spacing in ((1, 1, 0), (1, 1, 1), (far, 1, 0), (far, 1, 2), (4 * beyond + 1, 4, 0)):
            for rates in _RATES if self.of_format_3 else [None]:
                skeleton = spread(size, self.literals, *spacing)
                if frame := self.frame(self._small(skeleton, rates) if rates else skeleton):
                    return frame
        return None

    def _small(self, skeleton: Skeleton, rates: Sequence[int | str]) -> Skeleton:
        """Instants from 1 on, and small rates, so that no exp(−rate · t) is tiny."""
        timed = {variable for term in self.terms for variable in instant_variables(term)}
        instants, others = count(1), cycle(rates)
        return overridden(
            skeleton, REAL, lambda c: Fraction(next(instants if c.variable in timed else others))
        )

    def solutions(self, more: Sequence[Term] = (), smallest: int = 1) -> Iterator[Known]:
        """z3's values for `more` and the hypotheses, leaving out those about probabilities."""
        facts = [fact for fact in self.facts if not measures(fact)] + list(more)
        literals = sorted({term.data for term in subterms(*facts) if term.op == "nat"})
        shapes: list[tuple[int, list[int]]] = [(size, []) for size in range(smallest, 4)]
        shapes += [(2, literals)] if 1 < len(literals) <= MAX_LITERAL_PLACES else []
        for size, places in shapes:
            self.budget.spend(SOLVER_STEPS)
            try:
                known = bounded.solve(facts, size, places, Budget(MAX_ENCODING_STEPS, self.budget))
            except Exhausted:
                return
            if known is not None:
                yield known

    def solved_frame(self, known: Known) -> Frame | None:
        return self.frame(completed(known, self.literals))

    def certain_draft(self, known: Known) -> Draft:
        """z3's values as they are, in a space with one outcome."""
        evaluator = Evaluator(NO_VALUES, self.budget, lambda cell: _or_default(known, cell))
        for term in (*self.facts, self.claim):
            with suppress(Undecided):
                evaluator.value(term)
        return Draft(evaluator.read, (), {})

    def draft(self, frame: Frame, style: Style, wishes: Sequence[Term] = ()) -> Draft | None:
        laws, problem = frame.laws, frame.spaces.problem
        style = replace(style, joint=False) if laws and (laws.apart or laws.alike) else style
        blocks = frame.spaces.blocks(style, self.rng)
        if blocks is None:
            return None
        draft: Draft | None = Draft(frame.constants, blocks, problem.definitions)
        continuous = laws.continuous().keys() if laws else set()
        facts = [f for f in problem.numeric if not laws or continuous.isdisjoint(lifetimes_in(f))]
        with suppress(Undecided):
            draft = tune(draft, facts, wishes, self.budget) if draft and facts else draft
            if draft and laws:
                return laws.imposed(draft, self.rng if style.wild else None, self.budget)
            return draft
        return None

    def admits(self, model: FiniteModel, budget: Budget) -> Evaluator | None:
        """An evaluator of the model, if every hypothesis holds in it."""
        evaluator = Evaluator(model, budget)
        with suppress(Exhausted):
            if all(evaluator.value(fact) for fact in self.facts):
                return evaluator
        self.budget.spend(0)
        return None


def _bounds(facts: Sequence[Term]) -> dict[Var, list[tuple[str, Term]]]:
    """For a variable, the terms that hypotheses make it equal to ("eq") or contain ("subset")."""
    found: dict[Var, list[tuple[str, Term]]] = {}
    for fact in facts:
        if fact.op in ("eq", "subset", "member") and not is_random(fact):
            bound, variable = fact.args
            if fact.op == "eq" and variable.op != "var":
                variable, bound = bound, variable
            if variable.op == "var" and variable.data not in bound.free:
                entry = (
                    ("subset", make("indices", bound)) if fact.op == "member" else (fact.op, bound)
                )
                found.setdefault(variable.data, []).append(entry)
    return found


def _or_default(known: Known, cell: Cell) -> Value:
    value = known(cell)
    return NO_VALUES[cell] if value is None else value


def restricted(model: FiniteModel, cells: Sequence[Cell]) -> FiniteModel:
    """The model with only these cells, and only the factors that they depend on."""
    values = {cell: model[cell] for cell in cells}
    tables = [value for value in values.values() if isinstance(value, Random)]
    seen = set(tables)
    for table in tables:
        fresh = [v for v in dict.fromkeys(table.values) if isinstance(v, Random) and v not in seen]
        seen.update(fresh)
        tables += fresh
    number = {factor: n for n, factor in enumerate(sorted({table.factor for table in tables}))}
    moved: dict[Value, Value] = {}
    for table in sorted(tables, key=lambda table: -table.factor):
        moved[table] = Random(number[table.factor], tuple(moved.get(v, v) for v in table.values))
    factors = tuple(model.factors[factor] for factor in number)
    return FiniteModel(factors, {cell: moved.get(value, value) for cell, value in values.items()})
