"""Look at a case that propositional reasoning leaves open, and add the duties that it breaks."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import permutations
from math import floor

from senproof.coq.search.facts import (
    Function,
    at_outcome,
    by_cases,
    outcome_name,
    relation,
    substituted,
)
from senproof.coq.search.functions import Functions, Occurrence, application
from senproof.coq.search.numbers import Comparison, Numbers, unknowns
from senproof.coq.search.order import check_order
from senproof.coq.search.problem import Tableau
from senproof.coq.search.products import nonlinear_conflict
from senproof.coq.source import Store
from senproof.terms import INDEX, ONE, Term, make, nat, subterms

ANY_OUTCOME = 1
_MAX_WEIGHT = 9  # of an index at which a quantifier is used: its depth, and its witnesses'
_LARGEST_SPLIT = 200


class Refinement:
    def __init__(self, problem: Tableau, store: Store) -> None:
        self.problem, self.cases = problem, problem.cases
        self.numbers = Numbers(store, self.cases.spend)
        self.functions = Functions(problem, self.numbers)

    def __call__(self, case: list[int]) -> bool:
        """The cheapest reasoning first. False if nothing is left to try."""
        problem, duties = self.problem, len(self.cases.seen)
        self.cases.spend(len(case))
        kinds: dict[str, list[int]] = defaultdict(list)
        for literal in case:
            kinds[problem.meaning(literal).kind].append(literal)
        occurrences = [o for literal in kinds["atom"] for o in self.functions.occurrences(literal)]
        self.at_outcomes(kinds["always"])
        if len(self.cases.seen) > duties or check_order(problem, case):
            return True
        comparisons = [
            Comparison(literal, atom.parts[0])
            for literal in kinds["atom"]
            if (atom := problem.meaning(literal).subject).kind == "holds"
            and atom.parts[0].op in ("eq", "le")
        ]
        if conflict := self.numbers.conflict(comparisons):
            return self.cases.require(conflict[0], *conflict)
        casts = [o for o in occurrences if o.application.term.op == "to_real"]
        if (
            self.split_equations(comparisons)
            or self.link_casts(casts, comparisons)
            or self.functions.congruences(occurrences)
            or self.at_members([n for n in kinds["each"] if n > 0], occurrences)
        ):
            return True
        if conflict := nonlinear_conflict(self.numbers, comparisons):
            return self.cases.require(conflict[0], *conflict)
        return self.whole_casts(casts) or self.split_equations(comparisons, all_reals=True)

    def at_outcomes(self, literals: list[int]) -> None:
        problem = self.problem
        witnesses = [(n, problem.outcomes[n]) for n in literals if n < 0]
        for literal in (n for n in literals if n > 0):
            (body,) = problem.meaning(literal).subject.parts
            for owner, outcome in witnesses or [(literal, ANY_OUTCOME)]:
                instance = -problem.literal(at_outcome(body, outcome))
                proof = ("always_at p", Function(None, body), outcome_name(outcome))
                self.cases.require([literal, owner], [literal, instance], proof)

    def split_equations(self, comparisons: list[Comparison], *, all_reals: bool = False) -> bool:
        """Make a denied equation an inequality, if the solution breaks it or a product needs it."""
        added = False
        for denied in (c for c in comparisons if c.literal < 0 and c.term.op == "eq"):
            a, b = denied.term.args
            if self.numbers.value(a) == self.numbers.value(b) or (all_reals and not denied.whole):
                sides = map(self.problem.literal, (relation("le", a, b), relation("le", b, a)))
                proof = ("index_antisymmetry" if a.sort is INDEX else "real_antisymmetry", a, b)
                added |= self.cases.require([denied.literal], [denied.literal, *sides], proof)
        return added

    def same_order(self, owner: int, m: Term, n: Term) -> bool:
        """Two indices compare as their reals do, and differ by 1 or more."""
        x, y = make("to_real", m), make("to_real", n)
        cases = relation("le", x, y), relation("le", make("add", y, ONE), x)
        return self.problem.know(owner, by_cases(relation("le", m, n), *cases), "cast_order", m, n)

    def link_casts(self, casts: list[Occurrence], comparisons: list[Comparison]) -> bool:
        cast, added = {o.application.arguments[0] for o in casts}, False
        for comparison in comparisons if cast else ():
            m, n = comparison.term.args
            if m.sort is INDEX and not cast.isdisjoint(unknowns(m, n)):
                added |= self.same_order(comparison.literal, m, n)
                added |= comparison.term.op == "eq" and self.same_order(comparison.literal, n, m)
        return added

    def whole_casts(self, casts: list[Occurrence]) -> bool:
        """The last resort: the real of an index is a whole number, and the index's own."""
        owners = {o.application.arguments[0]: o.owner for o in casts}
        indices = [index for index in owners if unknowns(index) == [index]]
        added = False
        for m, n in permutations(indices, 2):
            added |= self.same_order(owners[m], m, n)
        for index in indices if not added else ():
            real, small = self.numbers.value(make("to_real", index))
            if real < _LARGEST_SPLIT and (real, small) != self.numbers.value(index):
                bound = nat(max(floor(real) - (small < 0 and real.denominator == 1), 0))
                added |= self.same_order(owners[index], index, bound)
                added |= self.same_order(owners[index], bound, index)
        return added

    def at_members(self, quantifiers: list[int], occurrences: list[Occurrence]) -> bool:
        """Use each quantifier at the known members of its set, the simplest ones first."""
        problem = self.problem
        members: dict[object, list[tuple[Term, int]]] = defaultdict(list)
        for found in occurrences:
            if found.application.term.op == "member" and found.owner > 0:
                index, of = found.application.term.args
                members[self.functions.key(application(of))].append((index, found.owner))
        offers: dict[int, list[tuple[int, Term, int]]] = defaultdict(list)
        for literal in quantifiers:
            over = problem.meaning(literal).subject.parts[0]
            in_range = over.op == "index_range"
            known = members[self.functions.key(application(over))]
            for index, owner in self.in_range(literal, occurrences) if in_range else known:
                offers[index.depth + problem.generation(index)].append((literal, index, owner))
        for weight in sorted(offers):
            if weight <= _MAX_WEIGHT and any([self.use(*offer) for offer in offers[weight]]):  # noqa: C419
                return True
        return False

    def use(self, literal: int, index: Term, owner: int) -> bool:
        problem = self.problem
        over, variable, body = problem.meaning(literal).subject.parts
        inside = problem.literal(relation("member", index, over))
        instance = problem.literal(substituted(body, {variable.data: index}))
        proof = ("forall_at", Function(variable, body), over, index)
        return self.cases.require([literal, owner], [literal, inside, -instance], proof)

    def in_range(self, literal: int, occurrences: list[Occurrence]) -> Iterator[tuple[Term, int]]:
        """The ends of a range, and the indices in sight that the solution puts into it."""
        over, variable, body = self.problem.meaning(literal).subject.parts
        (start, stop), value = over.args, self.numbers.value
        low, high = value(start)[0], value(stop)[0]
        if low >= high:
            yield start, literal  # so that the search settles whether the range is empty
            return
        seen = {start: literal} | {
            index: found.owner
            for found in occurrences
            for index in (found.application.term, *found.application.arguments)
            if index.sort is INDEX
        }
        offers = [(index, owner, value(index)[0]) for index, owner in seen.items()]
        offers.append((make("monus", stop, nat(1)), literal, high - 1))
        for shift in _shifts(body, variable):
            offers += [
                (make("monus", index, shift), owner, value(index)[0] - value(shift)[0])
                for index, owner in seen.items()
            ]
        taken = set()
        for index, owner, position in sorted(offers, key=lambda offer: offer[0].depth):
            if low <= position < high and position not in taken:
                taken.add(position)
                yield index, owner


def _shifts(body: object, variable: Term) -> list[Term]:
    """Each c for which the fact speaks of variable + c."""
    if not isinstance(body, Term):
        return [shift for part in body.parts for shift in _shifts(part, variable)]  # type: ignore[attr-defined]
    sums = [term.args for term in subterms(body) if term.op == "add" and len(term.args) == 2]
    others = [b if a is variable else a for a, b in sums if variable in (a, b)]
    return [other for other in others if not other.loose and variable.data not in other.free]
