"""The simplest form of a real or an index. Equal atoms become the same term wherever that is cheap.

A sum has one monomial as its body, and a product one irreducible factor. The same goes for the
argument of `exp` and the base of a power. What does not depend on a binder's index moves out of it.
"""

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.arithmetic import binomials, fold_lemmas, range_lemmas
from senproof.prover.arithmetic.conditions import binder_depth, holds, met
from senproof.prover.arithmetic.elimination import flipped
from senproof.prover.arithmetic.exponents import reduce_exp, reduce_power
from senproof.prover.arithmetic.folding import reduce_fold
from senproof.prover.arithmetic.index_forms import as_index, collected, difference, spelled
from senproof.prover.arithmetic.order_lemmas import le, lt
from senproof.prover.arithmetic.rewriting import by_hypothesis
from senproof.prover.arithmetic.steps import NOUGHT, UNIT, same, to_real
from senproof.prover.arithmetic.system import certified
from senproof.prover.context import Context
from senproof.prover.conversions import in_cases, take_branch
from senproof.prover.lemmas import definition, eq
from senproof.prover.normal import normal
from senproof.prover.polynomials import ARITHMETIC
from senproof.prover.reals import normal_real, remembered
from senproof.prover.tactics import Equation, instance, matched, right, then, with_args
from senproof.terms import EMPTY, INDEX, ONE, ZERO, Term, make, nat, num
from senproof.terms.coercion import as_real

MAX_CHOICE = 64  # the largest literal k for which choose(n, k) is written as a polynomial in n


def simplify(term: Term, context: Context) -> Equation:
    return remembered("simple", _simplify, term, context)


def _simplify(term: Term, context: Context) -> Equation:
    if term.op in ("num", "nat"):
        return None
    if term.sort is not INDEX and term.op in ARITHMETIC:
        return _arguments(term, context)
    step = _index(term, context) if term.sort is INDEX else _real(term, context)
    return step and then(step, simplify(right(step), context))


def _arguments(term: Term, context: Context) -> Equation:
    return with_args(term, [simplify(arg, context) for arg in term.args])


def _real(term: Term, context: Context) -> Equation:
    if step := normal_real(term, context):
        return step
    match term.op:
        case "product" | "total":
            return reduce_fold(term, context, simplify)
        case "power":
            return _arguments(term, context) or reduce_power(term, context)
        case "exp":
            return _arguments(term, context) or reduce_exp(term, context)
        case "to_real":
            return _arguments(term, context) or _cast(term, context)
        case "where":
            return in_cases(term, term.args[0], context, simplify)
        case "prob" if term.args[0].op == "at_least_of" and binder_depth(term, context):
            from senproof.prover.votes.probabilities import binomial_formula

            # Facts about closed atoms do not reach the body of a sum or a product.
            return by_hypothesis(term, context) or binomial_formula(term, context)
        case "app" if step := _arguments(term, context):
            return step
    return by_hypothesis(term, context)


def _cast(term: Term, context: Context) -> Equation:
    (index,) = term.args
    if as_real(index) is not term:
        return same(term, as_real(index))
    match index:
        case Term("monus", (a, b)) if fact := holds(le(b, a), context):
            return same(term, as_real(a) - as_real(b), fact)
        case Term("monus", (a, b)) if fact := holds(le(a, b), context):
            return same(term, ZERO, fact)
        case Term("choose", (row, Term("nat", _, place))) if place <= MAX_CHOICE:
            return _falling(row, place)
        case Term("card", _):
            return _counted(index, context)
    return None


def _falling(row: Term, place: int) -> Theorem:
    """C(n, k) = C(n, k − 1) · (n − k + 1) / k, for a literal k above 0."""
    before = nat(place - 1)
    law = instance(binomials.choose_absorption(), n=row, j=before)
    ways, fewer = (to_real(binomials.choose(row, k)) for k in (nat(place), before))
    rest = (to_real(row) - num(place - 1)) * fewer
    spelled = same(before + 1, nat(place)), same(to_real(before), num(place - 1))
    law = kernel.rewrite(law, eq((num(place - 1) + 1) * ways, rest), *spelled)
    return certified(eq(ways, num(ONE.data / place) * rest), law)


def _counted(size: Term, context: Context) -> Equation:
    """A size as the sum of ones over the parts of its set, if that has parts."""
    (members,) = size.args
    ones = fold_lemmas.total(members, ONE)
    if normal_real(ones, context) is None:
        return None
    law = met(instance(fold_lemmas.total_of_ones(), S=members), context)
    return law and flipped(law)


def _index(term: Term, context: Context) -> Equation:
    match term.op:
        case "add" | "mul" | "monus":
            return _arguments(term, context) or collected(term, context)
        case "where":
            return take_branch(term, context)
        case "choose":
            return (
                _arguments(term, context) or _choice(term, context) or by_hypothesis(term, context)
            )
        case "card":
            step = with_args(term, [normal(term.args[0], context)])
            return step or _size(term, context) or by_hypothesis(term, context)
    return by_hypothesis(term, context)


def _by_value(index: Term, step: Equation, context: Context) -> Equation:
    """An index from its value as a real."""
    if step is None:
        return None
    step = then(step, simplify(right(step), context))
    other = as_index(right(step))
    if other is None or other is index:
        return None
    plain = (
        as_real(other.args[0]) - as_real(other.args[1]) if other.op == "monus" else as_real(other)
    )
    return same(index, other, then(step, kernel.ring(right(step), plain)))


def _size(term: Term, context: Context) -> Equation:
    (members,) = term.args
    if members.op == "index_range":
        return matched(range_lemmas.size_of_range(), term)
    if members is EMPTY:
        return definition("card_empty")
    if none := context.facts.get(~make("nonempty", members)):
        return kernel.cut(matched(fold_lemmas.size_of_empty(), term), none)
    return _by_value(term, _counted(term, context), context)


def _choice(term: Term, context: Context) -> Equation:
    row, place = term.args
    if place is NOUGHT:
        return matched(definition("choose_zero"), term)
    if place is row:
        return instance(binomials.choose_all(), n=row)
    if place.op == "nat" and place.data <= MAX_CHOICE and (row.op == "nat" or place is UNIT):
        return _by_value(term, _falling(row, place.data), context)
    mirrored = spelled(difference(row, place.args[0] if place.op == "monus" else place))
    nearer = mirrored.op == "nat" and (mirrored is NOUGHT or place.op != "monus")
    if nearer and (law := met(instance(binomials.choose_symmetric(), n=row, j=place), context)):
        return law
    if beyond := holds(lt(row, place), context):
        return same(term, NOUGHT, instance(binomials.choose_range(), n=row, j=place), beyond)
    return None
