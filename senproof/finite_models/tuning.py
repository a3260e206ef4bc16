"""Choose the weights of a draft so that hypotheses about probabilities hold."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from senproof.finite_models.budget import Budget, Undefined
from senproof.finite_models.draft import Draft
from senproof.finite_models.evaluation import RANDOM, Evaluator
from senproof.finite_models.exponentials import Real, bounds
from senproof.finite_models.grounding import cell_of, is_cell, measures, uses
from senproof.finite_models.model import Cell
from senproof.finite_models.quotients import near
from senproof.finite_models.random_variables import NO, YES
from senproof.finite_models.solver import Script, call, real
from senproof.terms import REAL, Term

SOLVER_STEPS = 12_000  # what one question to z3 costs the budget
_HEADS = {"add": "+", "sub": "-", "mul": "*", "div": "/", "eq": "=", "le": "<=", "implies": "=>"}

Equation = tuple[list[Fraction], Real]  # a coefficient for each weight of a factor, and the sum


def tune(
    draft: Draft, facts: Sequence[Term], wishes: Sequence[Term], budget: Budget
) -> Draft | None:
    """The draft with weights and parameters that meet the facts, and if possible the wishes."""
    evaluator = Evaluator(draft.model(budget), budget)
    with suppress(Undefined):
        if all(evaluator.value(fact) for fact in facts):
            return draft
    budget.spend(SOLVER_STEPS)
    system = _System(evaluator)
    for fact in facts:
        system.script.add(f"(assert {system.write(fact)})")
    wished = [system.write(wish) for wish in wishes]
    positive = [f"(> {weight} 0.0)" for row in system.weights.values() for weight in row]
    preferences = [[*positive, *wished], wished, positive]
    solution = system.script.solve(call("and", ["true", *parts]) for parts in preferences)
    if solution is None:
        return None
    reals = {cell: solution.get(name) or Fraction(0) for cell, name in system.parameters.items()}
    draft = replace(draft, constants={**draft.constants, **reals})
    exact = (
        _equations(facts, Evaluator(draft.model(budget), budget)) if uses(["exp"], *facts) else {}
    )
    blocks, positions = list(draft.blocks), draft.uncertain
    for factor, names in system.weights.items():
        rounded = [solution.get(name) or Fraction(0) for name in names]
        weights = _corrected(rounded, exact.get(factor, []))
        if sum(weights, Fraction(0)) != 1 or min(weights) < 0:
            return None
        blocks[positions[factor]] = replace(blocks[positions[factor]], weights=weights)
    return replace(draft, blocks=tuple(blocks))


def _equations(facts: Sequence[Term], evaluator: Evaluator) -> dict[int, list[Equation]]:
    """By factor, the facts P(E) = c in which E depends on that factor alone and c has an exp."""
    found: dict[int, list[Equation]] = {}
    diagrams = evaluator.diagrams
    for fact in facts:
        sides = fact.args if fact.op == "eq" else ()
        for probability, value in zip(sides, sides[::-1], strict=True):
            if probability.op == "prob" and not measures(value) and uses(["exp"], value):
                event = evaluator.value(probability.args[0])
                if event > YES and max(diagrams.content[event]) <= YES:
                    row = [Fraction(part == YES) for part in diagrams.content[event]]
                    equation = row, evaluator.value(value)
                    found.setdefault(diagrams.level[event], []).append(equation)
    return found


def _corrected(rounded: list[Fraction], equations: list[Equation]) -> tuple[Real, ...]:
    """z3 saw each exp rounded. Change its largest weights so that the equations hold exactly."""
    pending = [([Fraction(1)] * len(rounded), Fraction(1)), *equations] if equations else []
    solved: list[tuple[int, Equation]] = []
    for row, value in pending:
        for pivot, (other, its_value) in solved:
            times = row[pivot] / other[pivot]
            row = [a - times * b for a, b in zip(row, other, strict=True)]
            value = value - its_value * times
        if any(row):
            largest = max((n for n, a in enumerate(row) if a), key=rounded.__getitem__)
            solved.append((largest, (row, value)))
    weights: list[Real] = [*rounded]
    for pivot, (row, value) in reversed(solved):
        missing = value - sum((w * a for w, a in zip(weights, row, strict=True)), Fraction(0))
        weights[pivot] += missing * (1 / row[pivot])
    return tuple(weights)


class _System:
    """Written-out propositions as polynomial constraints on the weights."""

    def __init__(self, evaluator: Evaluator) -> None:
        self.evaluator, self.script = evaluator, Script(polynomial=True)
        self.weights: dict[int, list[str]] = {}
        self.parameters: dict[Cell, str] = {}
        self._masses = {NO: "0.0", YES: "1.0"}
        self._written: dict[Term, str] = {}

    def write(self, term: Term) -> str:
        if term not in self._written:
            self._written[term] = self._write(term)
        return self._written[term]

    def _write(self, term: Term) -> str:
        if term.op == "num":
            return real(term.data)
        if is_cell(term):
            name = self.parameters[cell_of(term)] = f"p{len(self.parameters)}"
            self.script.add(f"(declare-const {name} Real)")
            return name
        if term.op == "exp":
            x = near(self.evaluator.value(term.args[0]))
            return real(bounds(x, 12)[0] if x else Fraction(1))
        if term.op == "prob":
            return self._mass(self.evaluator.value(term.args[0]))
        if not term.args or term.args[0].sort in RANDOM:
            return "true" if self.evaluator.value(term) else "false"
        sort = "Real" if term.sort is REAL else "Bool"
        parts = [self.write(arg) for arg in term.args]
        return self.script.name(sort, _HEADS.get(term.op, term.op), *parts)

    def _mass(self, event: int) -> str:
        if event not in self._masses:
            self.evaluator.budget.spend(10)
            diagrams = self.evaluator.diagrams
            pairs = zip(self._factor(diagrams.level[event]), diagrams.content[event], strict=True)
            terms = [f"(* {weight} {self._mass(part)})" for weight, part in pairs if part != NO]
            self._masses[event] = self.script.name("Real", "+", "0.0", *terms)
        return self._masses[event]

    def _factor(self, factor: int) -> list[str]:
        if factor not in self.weights:
            names = [f"w{factor}.{n}" for n in range(len(self.evaluator.model.factors[factor]))]
            for name in names:
                self.script.add(f"(declare-const {name} Real) (assert (>= {name} 0.0))")
            self.script.add(f"(assert (= {call('+', names)} 1.0))")
            self.weights[factor] = names
        return self.weights[factor]
