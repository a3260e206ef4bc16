"""Facts that split sums, products and sizes into the regions in which their ranges overlap."""

from collections.abc import Iterator, Sequence

from senproof.kernel import Theorem
from senproof.prover.arithmetic.problem import Problem
from senproof.prover.conditions import applied, finiteness, holds
from senproof.prover.context import Context
from senproof.prover.equations import Equation, chain, flipped, right, with_args
from senproof.prover.lemmas import fold_lemmas as laws
from senproof.prover.linear import linear, solve, written
from senproof.prover.notation import span, to_real
from senproof.prover.propositions import bodies, eq, le, member
from senproof.prover.rewrites.folds import in_parts
from senproof.prover.rules import instance
from senproof.terms import EMPTY, ONE, SET, Term, apply, make, subterms

BOOLEAN = ("union", "set_inter", "set_minus")
MAX_CUTS = 4  # each doubles the regions


def as_fold(atom: Term, context: Context) -> tuple[Term, Equation] | None:
    """The sum or product that an atom is, and the equation that leads to it."""
    match atom:
        case Term("product" | "total"):
            return atom, None
        case Term("to_real", (Term("card", (members,)),)):
            law = applied(instance(laws.total_of_ones(), S=members), context)
        case Term("power", (base, Term("card", (members,)))):
            law = applied(instance(laws.product_of_equals(), S=members, x=base), context)
        case _:
            return None
    return (law.conclusion.args[0], flipped(law)) if law else None


def _operands(members: Term) -> list[Term]:
    if members.op in BOOLEAN:
        return [part for arg in members.args for part in _operands(arg)]
    if members.op == "indices":
        return [make("indices", index) for index in members.args]
    return [members]


def named_members(binder: Term, atoms: Sequence[Term], context: Context) -> Iterator[Term]:
    """The indices at which a binder's body is something that the atoms name."""
    named = [part for part in subterms(*atoms) if part.op == "app" and not part.args[0].loose]
    index, _ = context.inside(binder.args[0])
    for pattern in subterms(apply(binder.args[1], index)):
        if pattern.op == "app" and index.data in pattern.free and not pattern.loose:
            for other in named:
                found = solve(pattern.args[0], index, other.args[0])
                if other.data == pattern.data and found is not None:
                    yield found


def of_ranges(problem: Problem) -> Iterator[Theorem]:
    atoms, context = problem.all_atoms(), problem.context
    sizes = [to_real(p) for p in subterms(*atoms, *context.facts) if p.op == "card" and not p.loose]
    for fact in list(_Regions(list(dict.fromkeys(atoms + sizes)), context, problem.cases).facts()):
        if sizes:
            problem.state(fact.conclusion)
        yield fact


class _Regions:
    """The ranges of one goal's folds, and the members that it names."""

    def __init__(self, atoms: Sequence[Term], context: Context, cases: list[Term]) -> None:
        self.context, self.cases = context, cases
        self.folds = [found for atom in atoms if (found := as_fold(atom, context))]
        self.ranges = list(dict.fromkeys(fold.args[0] for fold, _ in self.folds))
        self.atoms = atoms
        self.links = [set(_operands(each)) for each in self.ranges]
        for fact in context.facts:
            for claim in bodies(fact):
                if claim.op in ("subset", "eq") and claim.args[0].sort is SET:
                    self.links.append({part for side in claim.args for part in _operands(side)})
        self.cells: list[Term] = []
        counted = [fold for fold, _ in self.folds if fold.op == "total" and fold.args[1] is ONE]
        for link in self.links if counted else ():  # a size is bounded by that of a known set
            for part in sorted(link - set(self.ranges), key=repr):
                if part.op == "index_range" and not part.loose:
                    self.ranges.append(part)
                    self.folds.append((make("total", part, ONE), None))

    def facts(self) -> Iterator[Theorem]:
        for fold, step in self.folds:
            if finiteness(fold.args[0], self.context) is None:
                continue
            split = self._split(fold, self._cuts(fold))
            if split is not None and (found := chain(step, split)):
                yield found

    def _cuts(self, fold: Term) -> list[Term]:
        """The sets whose border may cross the fold's range."""
        reached = set(_operands(fold.args[0]))
        while more := [link for link in self.links if link & reached and link - reached]:
            reached.update(*more)
        sets = dict.fromkeys(part for each in self.ranges for part in _operands(each))
        intervals = any(part.op == "index_range" for part in reached)
        cuts = [
            part for part in sets if part in reached or (intervals and part.op == "index_range")
        ]
        points = [part for part in cuts if part.op == "indices"]
        points += [
            make("indices", index)
            for other, _ in self.folds
            if other.args[0] in cuts or other is fold
            for index in named_members(other, self.atoms, self.context)
        ]
        for fact in self.context.facts if fold.args[1] is ONE else ():
            if fact.op == "member" and fact.args[1] in reached:
                points += [make("indices", fact.args[0])] * (fact.args[0] not in self.context.scope)
        cuts = [part for part in cuts if part.op != "indices"]
        cuts = self.context.budget.first(MAX_CUTS, cuts, "sets that cut one range")
        points = list(dict.fromkeys(points))
        return cuts + self.context.budget.first(MAX_CUTS, points, "members that cut one range")

    def _split(self, fold: Term, cuts: list[Term], ends: tuple[Term, ...] = ()) -> Equation:
        """An interval is never cut again at one of the `ends` that it, or a wider one, has had."""
        self.context.budget.spend()
        over = fold.args[0]
        ends += over.args if over.op == "index_range" else ()
        if not cuts:
            return self._renamed(fold)
        cut, *rest = cuts
        parts = None if cut is over else self._parts(over, cut, ends)
        step = parts and in_parts(fold, *parts, self.context)
        if not step:
            return self._split(fold, rest, ends)
        # An interval can cut another twice.
        again = cuts if over.op == cut.op == "index_range" else rest
        smaller = [self._split(part, again, ends) for part in right(step).args]
        return chain(step, with_args(right(step), smaller))

    def _parts(self, over: Term, cut: Term, ends: Sequence[Term]) -> tuple[Term, Term] | None:
        context = self.context
        if over.op == "indices" and not over.args[1:]:
            return None
        if over.op == cut.op == "index_range":
            return self._at_an_end(over, [end for end in cut.args if end not in ends])
        if cut.op == "indices":
            (index,) = cut.args
            if holds(member(index, over), context):
                if over.op == "index_range":
                    return self._at_an_end(over, [written(linear(index + 1)), index])
                return cut, over - cut
            if not holds(~member(index, over), context):
                self.cases += [member(index, part) for part in _operands(over)]
            return None
        if holds(make("subset", over, cut), context) or holds(make("disjoint", over, cut), context):
            return None
        return cut if holds(make("subset", cut, over), context) else over & cut, over - cut

    def _at_an_end(self, over: Term, ends: Sequence[Term]) -> tuple[Term, Term] | None:
        start, stop = over.args
        for middle in [end for end in ends if end not in over.args]:
            conditions = le(start, middle), le(middle, stop)
            lacking = [each for each in conditions if not holds(each, self.context)]
            if not lacking:
                return span(start, middle), span(middle, stop)
            if len(lacking) == 1 and not holds(le(*lacking[0].args[::-1]), self.context):
                self.cases.append(lacking[0])
        return None

    def _renamed(self, fold: Term) -> Equation:
        """The fold over the first spelling of its region."""
        over, context = fold.args[0], self.context
        if over in self.cells:
            return None
        if over.op in BOOLEAN and (none := holds(eq(over, EMPTY), context)):
            return with_args(fold, [none, None])
        related = [link for link in self.links if len(link) > 1]
        for other in self.cells:
            near = set(_operands(over)), set(_operands(other))
            linked = any(link & near[0] for link in related) and any(
                link & near[1] for link in related
            )
            if (linked or over.free & other.free) and (same := holds(eq(over, other), context)):
                return with_args(fold, [same, None])
        self.cells.append(over)
        return None
