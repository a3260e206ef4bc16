"""Uninterpreted terms in the search: equal arguments give equal values."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import count

from senproof.coq.search.facts import (
    Fact,
    Function,
    Use,
    below,
    by_cases,
    chain,
    fact,
    holds,
    outcome_name,
    relation,
    substituted,
)
from senproof.coq.search.gates import NEVER
from senproof.coq.search.numbers import Numbers, unknowns
from senproof.coq.search.problem import Tableau
from senproof.coq.source import fresh, type_of
from senproof.terms import EVENT, INDEX, LIFE, PROP, REAL, ZERO, Term, make, nat, num

_MAX_SHAPE = 300  # operators; a larger term is only ever equal to itself
_LARGEST_UNARY = 5000  # Coq keeps a larger numeral as its digits
_OF_VALUES = ("choose", "power", "exp", "to_real", "monus", "div", "index_mul", "index_power")


@dataclass(frozen=True)
class Application:
    """An uninterpreted term: `shape` with `arguments` for its `holes`."""

    term: Term
    shape: Term
    holes: tuple[Term, ...]
    arguments: tuple[Term, ...]


@dataclass(frozen=True)
class Occurrence:
    application: Application
    owner: int  # the literal in which it occurs
    outcome: int


class _TooLarge(Exception):
    pass


@lru_cache(maxsize=1 << 12)
def application(term: Term) -> Application:
    """The arguments are the outermost closed indices in the term, and the reals of a function."""
    pairs: list[tuple[Term, Term]] = []
    size = count()

    def shape(part: Term, argument: bool) -> Term:
        if next(size) > _MAX_SHAPE:
            raise _TooLarge
        if argument or (part is not term and part.sort is INDEX and not part.loose):
            pairs.append((fresh(f"argument{len(pairs)}", part.sort), part))
            return pairs[-1][0]
        of_values = part is term and part.op in _OF_VALUES
        return Term(part.op, [shape(arg, of_values) for arg in part.args], part.data)

    try:
        outline = shape(term, False)
    except (_TooLarge, TypeError):  # a product of indices must keep its numeral
        return Application(term, term, (), ())
    return Application(term, outline, tuple(h for h, _ in pairs), tuple(a for _, a in pairs))


class Functions:
    def __init__(self, problem: Tableau, numbers: Numbers) -> None:
        self.problem, self.numbers = problem, numbers
        self.within: dict[int, list[Occurrence]] = {}

    def occurrences(self, literal: int) -> list[Occurrence]:
        """The uninterpreted terms of an atom. Those that have laws bring them in."""
        if literal not in self.within:
            atom = self.problem.meaning(literal).subject
            compared = atom.kind == "holds" and atom.parts[0].op in ("eq", "le")
            terms = unknowns(*atom.parts[0].args) if compared else list(atom.parts)
            self.within[literal] = []
            for term in terms:
                if term.op in ("at", "never"):
                    continue
                found = application(term)
                outcome = atom.outcome if term.sort in (LIFE, EVENT) else 0
                self.within[literal].append(Occurrence(found, literal, outcome))
                terms += [inner for inner in unknowns(*found.arguments) if inner not in terms]
                self.laws(term, literal)
                if term.op == "plus":
                    self.sum_law(term, outcome, literal)
        return self.within[literal]

    def laws(self, term: Term, owner: int) -> None:
        know, args = self.problem.know, term.args
        if term.op == "where":
            # With 0 added, these equations are atoms, and are not split on the `where` again.
            zero, x = ZERO if term.sort is REAL else nat(0), fresh("branch", term.sort)
            whole, *branches, shape = [make("add", part, zero) for part in (term, *args[1:], x)]
            law = by_cases(holds(args[0]), *[relation("eq", whole, part) for part in branches])
            know(owner, law, "If_value", type_of(term.sort), Function(x, shape), *args)
        elif term.op == "monus":
            m, n = args
            cases = [relation("eq", make("add", term, n), m), relation("eq", term, nat(0))]
            know(owner, by_cases(relation("le", n, m), *cases), "monus_value", m, n)
        elif term.op == "to_real":
            (index,) = args
            if index.op == "nat":
                proof = (
                    ("cast_numeral", index)
                    if index.data <= _LARGEST_UNARY
                    else ("cast_large_numeral _",)
                )
                know(owner, relation("eq", term, num(index.data)), *proof)
            elif index.op in ("add", "mul"):
                *first, last = index.args
                halves = Term(index.op, first) if first[1:] else first[0], last
                cast = make(index.op, *[make("to_real", half) for half in halves])
                lemma = "plus_INR" if index.op == "add" else "mult_INR"
                know(owner, relation("eq", term, cast), lemma, *halves)
            else:
                know(owner, relation("le", ZERO, term), "pos_INR", index)

    def sum_law(self, total: Term, w: int, owner: int) -> None:
        """A sum of lifetimes is +∞ with a part, and otherwise the constant sum of their values."""
        a, b = total.args
        x, y = [self.problem.time_of(part, w) for part in total.args]
        infinite = fact("or", below(NEVER, a, w), below(NEVER, b, w))
        values = [(a, make("at", x)), (b, make("at", y)), (total, make("at", make("add", x, y)))]
        *parts, last = [fact("and", below(p, r, w), below(r, p, w)) for p, r in values]
        law = fact("or", fact("and", infinite, below(NEVER, total, w)), chain(parts, last))
        self.problem.know(owner, law, "sum_value p", a, b, outcome_name(w))

    def key(self, found: Application) -> tuple[object, ...]:
        """Equal for two applications that the current solution makes the same."""
        return (found.shape, *map(self.numbers.value, found.arguments))

    def congruences(self, occurrences: list[Occurrence]) -> bool:
        """Add a duty wherever the solution gives one application two values."""
        first: dict[tuple[object, ...], Occurrence] = {}
        added = False
        for b in occurrences:
            a = first.setdefault((b.outcome, *self.key(b.application)), b)
            x, y = a.application.term, b.application.term
            shape = a.application.shape
            if x is y:
                continue
            if x.sort is LIFE:
                added |= self.carry(a, b, below(x, shape, a.outcome))
                added |= self.carry(a, b, below(shape, x, a.outcome))
            elif x.sort in (INDEX, REAL):
                if self.numbers.value(x) != self.numbers.value(y):
                    added |= self.carry(a, b, relation("eq", x, shape))
            elif x.sort in (PROP, EVENT) and a.owner * b.owner < 0:
                pair = (a, b) if a.owner > 0 else (b, a)
                added |= self.carry(*pair, holds(shape, a.outcome))
        return added

    def carry(self, a: Occurrence, b: Occurrence, claim: Fact) -> bool:
        """What holds of a's arguments holds of b's, unless they differ."""
        holes, problem = a.application.holes, self.problem
        values = {hole.data: x for hole, x in zip(holes, a.application.arguments, strict=True)}
        start = substituted(claim, values)
        equations: list[Fact] = []
        proof: str | Use = "start"
        for hole, new in zip(holes, b.application.arguments, strict=True):
            if (old := values.pop(hole.data)) is not new:
                motive = Function(hole, substituted(claim, values))
                proof = (
                    "@eq_ind",
                    type_of(old.sort),
                    old,
                    motive,
                    proof,
                    new,
                    f"h{len(equations)}",
                )
                equations.append(relation("eq", old, new))
            values[hole.data] = new
        end = substituted(claim, values)
        binders = [(f"h{n}", ":", equation) for n, equation in enumerate(equations)]
        use = ("fun", *binders, ("start :", start), ("denied : ~", end), "=> denied", proof)
        literals = [*map(problem.literal, [*equations, start]), -problem.literal(end)]
        return problem.cases.require([a.owner, b.owner], literals, use)
