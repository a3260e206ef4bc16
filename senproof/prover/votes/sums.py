"""Read k nested sums over the choices of k inputs as the probability that exactly k occur.

Each sum chooses one input: any that is left, or one above or below the last. It may say so by its
range or by a `where`. The innermost term is the probability that just the chosen inputs occur.
"""

from dataclasses import dataclass
from functools import reduce
from itertools import product
from operator import and_

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.arithmetic.algebra import multiplied
from senproof.prover.arithmetic.steps import same
from senproof.prover.arithmetic.system import relation_atoms
from senproof.prover.conditions import applied, finiteness, holds
from senproof.prover.context import Context
from senproof.prover.conversions import normal_real
from senproof.prover.equations import (
    Equation,
    flipped,
    left,
    replacing,
    result,
    right,
    then,
    with_args,
)
from senproof.prover.lemmas.fold_lemmas import total_of_multiples, total_of_zeros
from senproof.prover.lemmas.measure_lemmas import in_two
from senproof.prover.notation import NOUGHT, prob, total
from senproof.prover.propositions import eq
from senproof.prover.rewrites.folds import in_parts
from senproof.prover.rules import calculate, instance, matched
from senproof.prover.votes import count_lemmas as laws
from senproof.prover.votes.lemmas import falls, of
from senproof.terms import CERTAIN, ZERO, Term, abstract, apply, make, subterms


def sums_as_votes(goal: Term, context: Context) -> Equation:
    """The relation, with each sum over the choices among a vote's inputs written by votes."""
    votes = [part for part in subterms(goal) if part.op == "at_least_of" and not part.loose]
    families = dict.fromkeys((v.args[0], body) for v in votes for body in (v.args[1], ~v.args[1]))
    starts = [
        _Choices(body, order, over, over) for (over, body), order in product(families, laws.ORDERS)
    ]
    equations = [
        next(filter(None, (start.by_votes(atom, context) for start in starts)), None)
        for atom in relation_atoms(goal)
        if _chooses(atom)
    ]
    return replacing(goal, list(filter(None, equations)))


def _ranges(term: Term) -> list[Term]:
    """The sets that may be those of the inputs not chosen."""
    return [p.args[0] for p in subterms(term) if p.op in ("product", "big_inter", "big_union")]


def _chooses(term: Term) -> bool:
    return term.op == "total" and bool(_ranges(term))


def _factors(term: Term) -> list[Term]:
    return [part for arg in term.args for part in _factors(arg)] if term.op == "mul" else [term]


@dataclass(frozen=True)
class _Choices:
    """What the enclosing sums have chosen from a family, and what the next may choose."""

    body: Term
    order: str
    left: Term  # the inputs not chosen
    eligible: Term  # those of them that the order allows
    chosen: tuple[Term, ...] = ()

    def by_votes(self, term: Term, context: Context) -> Equation:
        finite = finiteness(self.left, context)
        if not finite or not (read := self._read(term, context)):
            return None
        found, count = read
        exactly = right(found).args[1]
        enough, more = (of(self.left, least, self.body) for least in (count, count + 1))
        parts = in_two(enough, exactly.args[0], more, falls(finite, count, self.body))
        return then(
            found, with_args(right(found), [None, same(exactly, prob(enough) - prob(more), parts)])
        )

    def _law(self, law: Theorem, context: Context, **values: Term) -> Equation:
        occur = reduce(and_, [apply(self.body, index) for index in self.chosen], CERTAIN)
        return applied(
            instance(law, C=occur, S=self.left, A=self.eligible, E=self.body, **values), context
        )

    def _read(self, term: Term, context: Context) -> tuple[Theorem, Term] | None:
        """term = c · P(the chosen inputs occur, and exactly j more), and that j."""
        decided = (
            normal_real(term, context) if any(f.op == "where" for f in _factors(term)) else None
        )
        factors = _factors(result(term, decided))
        sums = list(filter(_chooses, factors))
        if not sums:
            found = self._innermost(term, factors, context)
            return (found, NOUGHT) if found else None
        factors.remove(sums[0])
        over, weight = sums[0].args[0], multiplied(factors)
        fold, spread = (
            total(self.eligible, weight * sums[0].args[1]),
            total(over, weight * sums[0].args[1]),
        )
        shared = [self._on(each, over & self.eligible, context) for each in (spread, fold)]
        moved = applied(matched(total_of_multiples(), spread), context)
        if not (shared[0] and shared[1] and moved and (read := self._summed(fold, context))):
            return None
        steps = [*filter(None, [decided]), flipped(read[0]), shared[1], flipped(shared[0]), moved]
        return calculate(eq(term, right(read[0])), *steps), read[1]

    def _summed(self, fold: Term, context: Context) -> tuple[Theorem, Term] | None:
        """`_read` for a sum over all that may be chosen next."""
        index, inner = context.inside(self.eligible)
        rest = self.left - make("indices", index), laws.left_after(index, self.eligible, self.order)
        onward = _Choices(self.body, self.order, *rest, (*self.chosen, index))
        if not (read := onward._read(apply(fold.args[1], index), inner)):
            return None
        each, count = read
        scaled = total(self.eligible, abstract(right(each), index))
        moved = applied(matched(total_of_multiples(), scaled), context)
        if not moved or not (law := self._law(laws.by_first_choice(self.order), context, j=count)):
            return None
        step = kernel.congruence(fold, scaled, kernel.generalise(each, index, self.eligible))
        times, exactly = right(law).args
        return calculate(
            eq(fold, (right(each).args[0] * times) * exactly), step, moved, law
        ), count + 1

    def _innermost(self, term: Term, factors: list[Term], context: Context) -> Equation:
        fixed = [f for f in factors if all(index.data not in f.free for index in self.chosen)]
        if not (law := self._law(laws.exactly_none(), context)):
            return None
        spellings = (
            holds(eq(self.left, each), context)
            for each in _ranges(multiplied(factors))
            if not each.loose
        )
        if spelled := next(filter(None, spellings), None):
            law = then(law, replacing(right(law), [spelled]))
        found = holds(eq(term, multiplied(fixed) * right(law)), context)
        return found and kernel.rewrite(found, eq(term, multiplied(fixed) * left(law)), law)

    def _on(self, fold: Term, part: Term, context: Context) -> Equation:
        """A sum as that over a part of its range, if its other terms are 0."""
        over, body = fold.args
        if whole := holds(eq(over, part), context):
            return with_args(fold, [whole, None])
        index, inner = context.inside(over - part)
        zero = holds(eq(apply(body, index), ZERO), inner)
        nothing = zero and applied(instance(total_of_zeros(), S=over - part), context)
        if not (zero and nothing and (parts := in_parts(fold, part, over - part, context))):
            return None
        each = kernel.generalise(zero, index, over - part)
        rest = kernel.rewrite(nothing, eq(total(over - part, body), ZERO), each)
        return same(fold, total(part, body), parts, rest)
