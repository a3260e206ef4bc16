"""Give lifetimes the laws that hypotheses ask for. This only guides the search."""

import random
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import permutations
from typing import Any

from senproof.finite_models.budget import Budget, Undecided
from senproof.finite_models.draft import Block, Draft
from senproof.finite_models.evaluation import Evaluator, Scope
from senproof.finite_models.exponentials import Real
from senproof.finite_models.formulas import Split, Variable, decay
from senproof.finite_models.grounding import LAWS, Grounder, cell_of, is_cell, is_random, uses
from senproof.finite_models.model import NEVER, Cell, Continuous
from senproof.terms import BOUND_REAL, LIFE, ONE, REAL, TRUE, Term, Var, make, subterms
from senproof.terms.laws import always_body

Law = tuple[Fraction, int]  # a rate and a shape

MAX_PAIRS = 6
_ONE = Fraction(1)


def lifetimes_in(*terms: Term) -> list[Term]:
    return [part for part in subterms(*terms) if is_cell(part) and part.sort is LIFE]


class Laws(Grounder):
    """Reads the hypotheses about laws. In the written-out terms, each bound real is 1."""

    def __init__(self, fixed: Evaluator, open_reals: frozenset[Var]) -> None:
        super().__init__(fixed, open_reals)
        self.apart: list[list[Term]] = []  # independent lifetimes
        self.given: dict[Term, Law | None] = {}  # None for any law without atoms
        self.alike: list[tuple[Term, Term]] = []
        self.equations: list[tuple[Cell, Term, Scope]] = []  # reals that a probability defines

    def sort_out(self, fact: Term, scope: Scope) -> None:
        for real, value in permutations(fact.args) if fact.op == "eq" else ():
            if is_cell(real) and real.sort is REAL and is_random(value):
                index = [self.fixed.value(arg, scope) for arg in real.args]
                self.equations.append((Cell(real.data, *index), value, scope))
        if not uses(LAWS, fact):
            return super().sort_out(fact, scope)
        self.problem.observed.append(self.ground(fact, scope))
        if fact.op == "independent_lifetimes":
            self.apart.append(self.bodies(fact, scope))
        elif fact.op == "forall_real":
            self._read(fact.args[0] if (body := always_body(fact)) is None else body, scope)
        return None

    def _read(self, body: Term, scope: Scope) -> None:
        def cells(term: Term) -> list[Term]:
            return lifetimes_in(self.ground(term, (_ONE, *scope)))

        if body.op in ("and", "implies"):
            for part in body.args[body.op == "implies" :]:
                self._read(part, scope)
        for side, other in permutations(body.args) if body.op in ("eq", "le") else ():
            if side.op == "prob" and side.args[0].op == "fails":
                self.given = dict.fromkeys(cells(side)) | self.given
            elif side.op not in ("cdf", "rel") or side.args[1] is not BOUND_REAL:
                continue
            elif is_random(other):
                pairs = zip(cells(side), cells(other), strict=False)
                self.alike += pairs if body.op == "eq" else ()
            elif law := self._law(other if side.op == "rel" else 1 - other, scope):
                inputs = cells(side)  # if there are several, the gate may be their minimum
                shared = {cell: (law[0] / len(inputs), law[1]) for cell in inputs}
                self.given = shared | self.given if inputs[1:] else self.given | shared

    def _law(self, survival: Term, scope: Scope) -> Law | None:
        with suppress(Split, Undecided):
            s = Variable(Fraction(0), NEVER, self.fixed.budget)
            value = self.fixed.value(survival, (s.value, *scope))
            return (Fraction(0), 1) if isinstance(value, Fraction) and value == 1 else decay(value)
        return None

    def written_out(self, term: Term, scope: Scope) -> Term:
        if not self.is_open(term) or term.op not in LAWS:
            return super().written_out(term, scope)
        args = term.args
        match term.op:
            case "forall_real":
                return self.ground(args[0], (_ONE, *scope))
            case "mean_life":
                return self.ground(make("rel", args[0], ONE), scope)
            case "integral":
                return self.ground(make("cdf", *args[:2]), scope) * self.ground(
                    args[2], (_ONE, *scope)
                )
        self.problem.observed += self.bodies(term, scope)
        return TRUE

    def continuous(self) -> dict[Term, Law | None]:
        """The lifetimes that can have no finite law, or else never fail."""
        given = dict(self.given)
        for cell, other in self.alike * 2:
            if cell in given and given.get(other) is None:
                given[other] = given[cell]
        return given

    def imposed(self, draft: Draft, rng: random.Random | None, budget: Budget) -> Draft:
        """The draft with the laws in place of what was drawn. With `rng`, free ones vary."""
        given, values = self.continuous(), dict[Term, Any]()
        bounded = lifetimes_in(*self.problem.pointwise)
        for source, (cell, law) in enumerate(given.items()):
            twin = next((values[b] for a, b in self.alike if a is cell and b in values), None)
            if law is not None:
                values[cell] = Continuous(source, *law) if law[0] else NEVER
            elif isinstance(twin, Continuous):
                values[cell] = replace(twin, source=source)
            else:
                start = -rng.randrange(2) if rng and cell not in bounded else 0
                rate = rng.randint(1, 3) if rng else 1
                values[cell] = Continuous(source, Fraction(rate), start=Fraction(start))
        blocks = {block.cells: block for block in draft.blocks}
        for cell, other in self.alike:
            if (cell,) in blocks and (other,) in blocks:
                blocks[other,] = replace(blocks[cell,], cells=(other,))
        draft = with_values(replace(draft, blocks=tuple(blocks.values())), values)
        for real, value, scope in self.equations:
            with suppress(Undecided):
                if isinstance(
                    found := Evaluator(draft.model(budget), budget).value(value, scope), Real
                ):
                    draft = replace(draft, constants={**draft.constants, real: found})
        return draft

    def among(self, draft: Draft) -> list[list[Term]]:
        """The independent events and lifetimes, as far as they are made of the draft's blocks."""
        drawn = {cell for block in draft.blocks for cell in block.cells}
        return [
            [term for term in family if {p for p in subterms(term) if is_cell(p)} <= drawn]
            for family in (*self.problem.families, *self.apart)
        ]

    def variants(self, draft: Draft, cells: list[Term], rng: random.Random) -> Iterator[Draft]:
        """Drafts that keep each law, but not the independence or the signs that none asks for."""
        lives = {
            c: v for c in cells if isinstance(v := draft.constants.get(cell_of(c)), Continuous)
        }
        groups = [
            {cell: n for n, life in enumerate(family) for cell in lifetimes_in(life)}
            for family in (*self.apart, *self.problem.families)
        ]
        pairs = [
            (a, b)
            for a in lives
            for b in lifetimes_in(*cells)
            if a is not b and (b not in lives or lives[a].source < lives[b].source)
            if not any(a in group and group.get(b, group[a]) != group[a] for group in groups)
        ]
        for a, b in pairs if len(pairs) <= MAX_PAIRS else rng.sample(pairs, MAX_PAIRS):
            yield with_values(draft, {b: replace(lives.get(b, lives[a]), source=lives[a].source)})
        at_outcomes = [
            part
            for part in subterms(*self.problem.observed)
            if part.op in ("eq", "le", "proper", "distinct") and part.args[0].sort is not REAL
        ]
        for value in (-_ONE, _ONE, NEVER) if at_outcomes and lives else ():
            for chosen in [*[[cell] for cell in lives][:MAX_PAIRS], list(lives)[:2]]:
                null = [Block((c,), ((lives[c],), (value,)), (_ONE, Fraction(0))) for c in chosen]
                yield replace(draft, blocks=(*draft.blocks, *null))


def with_values(draft: Draft, values: dict[Term, Any]) -> Draft:
    """The draft with these cells taken out of their blocks."""
    blocks = []
    for block in draft.blocks:
        if kept := [n for n, cell in enumerate(block.cells) if cell not in values]:
            cells, *rows = (tuple(row[n] for n in kept) for row in (block.cells, *block.outcomes))
            blocks.append(Block(cells, tuple(rows), block.weights))
    constants = {**draft.constants, **{cell_of(cell): value for cell, value in values.items()}}
    return Draft(constants, tuple(blocks), draft.definitions)
