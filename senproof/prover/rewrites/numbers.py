"""Rewrites to the simplest form of a real or an index, where equal atoms are mostly one term.

A sum has one monomial as its body, and a product one irreducible factor. The same goes for the
argument of `exp` and the base of a power. What does not depend on a binder's index moves out of it.
"""

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.arithmetic.steps import same
from senproof.prover.arithmetic.system import certified
from senproof.prover.conditions import applied, holds
from senproof.prover.context import Context
from senproof.prover.conversions import Form, normal, normal_real, simplify
from senproof.prover.equations import Equation, flipped, right, then, with_args
from senproof.prover.lemmas import binomials, definition, fold_lemmas, range_lemmas
from senproof.prover.linear import difference
from senproof.prover.notation import NOUGHT, UNIT, choose, to_real, total
from senproof.prover.propositions import eq, le, lt
from senproof.prover.rewrites.indices import as_index, spelled
from senproof.prover.rules import instance, matched
from senproof.prover.votes.probabilities import binomial_formula
from senproof.terms import EMPTY, ONE, ZERO, Term, make, nat, num, subterms
from senproof.terms.coercion import as_real

MAX_CHOICE = 64  # the largest literal k for which choose(n, k) is written as a polynomial in n


def in_normal_form(term: Term, context: Context, form: Form) -> Equation:
    return normal_real(term, context)


def vote_under_binder(term: Term, context: Context, form: Form) -> Equation:
    """Facts about closed atoms do not reach the body of a sum or a product."""
    inside = term.args[0].op == "at_least_of" and context.binder_depth(term)
    return binomial_formula(term, context) if inside else None


def cast(term: Term, context: Context, form: Form) -> Equation:
    (index,) = term.args
    if as_real(index) is not term:
        return same(term, as_real(index))
    match index:
        case Term("monus", (a, b)) if fact := holds(le(b, a), context):
            return same(term, as_real(a) - as_real(b), fact)
        case Term("monus", (a, b)) if fact := holds(le(a, b), context):
            return same(term, ZERO, fact)
        case Term("choose", (row, Term("nat", _, place))):
            small = context.budget.within(
                MAX_CHOICE, place, "factors of a choose(n, k) to write out"
            )
            return _falling(row, place) if small else None
        case Term("card", _):
            return _counted(index, context)
    return None


def _falling(row: Term, place: int) -> Theorem:
    """C(n, k) = C(n, k − 1) · (n − k + 1) / k, for a literal k above 0."""
    before = nat(place - 1)
    law = instance(binomials.choose_absorption(), n=row, j=before)
    ways, fewer = (to_real(choose(row, k)) for k in (nat(place), before))
    rest = (to_real(row) - num(place - 1)) * fewer
    spelled = same(before + 1, nat(place)), same(to_real(before), num(place - 1))
    law = kernel.rewrite(law, eq((num(place - 1) + 1) * ways, rest), *spelled)
    return certified(eq(ways, num(ONE.data / place) * rest), law)


def _counted(size: Term, context: Context) -> Equation:
    """A size as the sum of ones over the parts of its set, if that has parts."""
    (members,) = size.args
    ones = total(members, ONE)
    if normal_real(ones, context) is None:
        return None
    law = applied(instance(fold_lemmas.total_of_ones(), S=members), context)
    return law and flipped(law)


def _by_value(index: Term, step: Equation, context: Context) -> Equation:
    """An index from its value as a real."""
    if step is None:
        return None
    step = then(step, simplify(right(step), context))
    other = as_index(right(step))
    if other is None or other is index:
        return None
    # The value is a difference of reals, unless it is itself one of indices.
    subtracts = other.op == "monus" and other not in list(subterms(right(step)))
    plain = as_real(other.args[0]) - as_real(other.args[1]) if subtracts else as_real(other)
    return same(index, other, then(step, kernel.ring(right(step), plain)))


def cardinality(term: Term, context: Context, form: Form) -> Equation:
    (members,) = term.args
    if step := with_args(term, [normal(members, context)]):
        return step
    if members.op == "index_range":
        return matched(range_lemmas.size_of_range(), term)
    if members is EMPTY:
        return definition("card_empty")
    if none := context.facts.get(~make("nonempty", members)):
        return kernel.cut(matched(fold_lemmas.size_of_empty(), term), none)
    return _by_value(term, _counted(term, context), context)


def choice(term: Term, context: Context, form: Form) -> Equation:
    row, place = term.args
    if place is NOUGHT:
        return matched(definition("choose_zero"), term)
    if place is row:
        return instance(binomials.choose_all(), n=row)
    if place.op == "nat" and place.data <= MAX_CHOICE and (row.op == "nat" or place is UNIT):
        return _by_value(term, _falling(row, place.data), context)
    mirrored = spelled(difference(row, place.args[0] if place.op == "monus" else place))
    nearer = mirrored.op == "nat" and (mirrored is NOUGHT or place.op != "monus")
    if nearer and (law := applied(instance(binomials.choose_symmetric(), n=row, j=place), context)):
        return law
    if beyond := holds(lt(row, place), context):
        return same(term, NOUGHT, instance(binomials.choose_range(), n=row, j=place), beyond)
    return None
