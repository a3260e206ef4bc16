"""Lemmas about the number of events of a finite family that occur. None needs independence."""

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.arithmetic.steps import linearly, same
from senproof.prover.arithmetic.system import certified
from senproof.prover.equations import left, right
from senproof.prover.lemmas import definition, lemma, lemma_given
from senproof.prover.lemmas.event_lemmas import E, prob_impossible
from senproof.prover.lemmas.induction import LARGER, T, by_induction, by_naturals, j, k, m
from senproof.prover.lemmas.measure_lemmas import (
    C,
    equally_likely,
    in_two,
    inside,
    monotone,
    prob_exclusive_union,
)
from senproof.prover.lemmas.range_lemmas import last_term, nothing_between
from senproof.prover.lemmas.set_lemmas import SINGLE, A, S, empty, finite_subset, insert
from senproof.prover.lemmas.signs import plain_bounds
from senproof.prover.notation import NOUGHT, UNIT, card, prob, span, to_real, total
from senproof.prover.propositions import eq, finite, given, le, member
from senproof.prover.rules import detach, instance, under
from senproof.prover.votes import lemmas as laws
from senproof.prover.votes.lemmas import G, falls, of
from senproof.terms import (
    BOUND,
    CERTAIN,
    EMPTY,
    EVENT,
    IMPOSSIBLE,
    INDEX,
    ONE,
    ZERO,
    Term,
    abstract,
    app,
    apply,
    make,
    var,
)

ORDERS = ("any", "rising", "falling")  # in which nested sums may choose their inputs


def _counts(over: Term, most: Term) -> Term:
    """The mean number of inputs that occur together with C, counted up to `most`."""
    return total(span(UNIT, most + 1), prob(C & of(over, BOUND)))


def _one_further(over: Term) -> Theorem:
    return last_term("total", prob(C & of(over, BOUND)), UNIT, m + 1)


def _no_counts(over: Term) -> Theorem:
    return nothing_between("total", prob(C & of(over, BOUND)), UNIT, NOUGHT + 1)


def _null(event: Term, *facts: Theorem) -> Theorem:
    return same(prob(event), ZERO, equally_likely(event, IMPOSSIBLE, *facts), prob_impossible())


@lemma_given(finite(S))
def count_up_to(fact: Theorem) -> Theorem:
    """The mean count up to j is at most the sum over the inputs, and equal if it never passes j."""
    new = C & apply(E, k)

    def never_more(over: Term) -> Term:
        return eq(C & of(over, j + 1), IMPOSSIBLE)

    def gained(facts: list[Theorem]) -> Theorem:
        """The new input counts where the others do not yet reach j."""

        def base(goal: Term) -> Theorem:
            none = _null(new & ~of(T, NOUGHT), laws.none_needed(T))
            return linearly(goal, _no_counts(LARGER), _no_counts(T), none)

        def step(goal: Term, before: Theorem) -> Theorem:
            enough, nearly = of(T, m + 1), of(T, m)
            decisive = new & nearly & ~enough
            first = in_two(C & of(LARGER, m + 1), C & enough, decisive, laws.one_more(m, facts))
            second = in_two(new & ~enough, new & ~nearly, decisive, falls(facts[0], m))
            return linearly(goal, _one_further(LARGER), _one_further(T), before, first, second)

        claim = eq(_counts(LARGER, j), _counts(T, j) + prob(new & ~of(T, j)))
        return by_naturals(claim, j, base, step)

    def step(goal: Term, facts: list[Theorem]) -> Theorem:
        counted, few = new & ~of(T, j), kernel.assume(never_more(LARGER))
        known = gained(facts), insert("total", T, prob(C & E), *facts), facts[4]
        unfolded = laws.one_more(j, facts), few
        fewer = kernel.smt(never_more(T), *unfolded)
        before = kernel.cut(linearly(facts[4].conclusion.args[1], facts[4]), fewer)
        equal = linearly(
            goal.args[1].args[1], *known, before, equally_likely(counted, new, *unfolded)
        )
        below = linearly(goal.args[0], *known, monotone(kernel.smt(inside(counted, new))))
        return linearly(goal, below, kernel.discharge(equal, few.conclusion))

    def base(goal: Term) -> Theorem:
        def onward(claim: Term, before: Theorem) -> Theorem:
            none = _null(C & of(EMPTY, m + 1), laws.none_there(m))
            return linearly(claim, _one_further(EMPTY), none, before)

        nothing = by_naturals(eq(_counts(EMPTY, j), ZERO), j, lambda _: _no_counts(EMPTY), onward)
        return linearly(goal, nothing, empty("total", prob(C & E)))

    sides = _counts(T, j), total(T, prob(C & E))
    motive = le(*sides) & given([never_more(T)], eq(*sides))
    return by_induction(fact, motive, base, step)


@lemma
def count_bound(side: str) -> Theorem:
    """Each term of the mean count up to j is "above" the last, and "below" the probability of C."""

    def prove(fact: Theorem) -> Theorem:
        def base(goal: Term) -> Theorem:
            return certified(goal, same(to_real(NOUGHT), ZERO), _no_counts(S))

        def step(goal: Term, before: Theorem) -> Theorem:
            larger = C & of(S, m) if side == "above" else C
            less = monotone(kernel.smt(inside(C & of(S, m + 1), larger), falls(fact, m)))
            counted = same(to_real(m + 1), to_real(m) + 1), *plain_bounds(to_real(m))
            return certified(goal, *counted, _one_further(S), less, before)

        above = le(to_real(j) * prob(C & of(S, j)), _counts(S, j))
        below = le(_counts(S, j), to_real(j) * prob(C))
        return by_naturals(above if side == "above" else below, j, base, step)

    return under([finite(S)], prove)


def _without_c(over: Term, body: Term) -> Theorem:
    return kernel.generalise(equally_likely(CERTAIN & apply(body, k), apply(body, k)), k, over)


@lemma_given(finite(S))
def mean_count(fact: Theorem) -> Theorem:
    law = kernel.cut(instance(count_up_to(), C=CERTAIN, j=card(S)), fact)
    none = detach(detach(instance(laws.too_few_inputs(), j=card(S) + 1), fact))
    found = detach(linearly(law.conclusion.args[1], law), none)
    counts, vote = span(UNIT, card(S) + 1), of(S, BOUND)
    claim = eq(total(counts, prob(vote)), total(S, prob(E)))
    return kernel.rewrite(found, claim, _without_c(counts, vote), _without_c(S, E))


@lemma_given(finite(S))
def markov_inequality(fact: Theorem) -> Theorem:
    known = [
        detach(instance(law, C=CERTAIN), fact) for law in (count_bound("above"), count_up_to())
    ]
    found = linearly(le(left(known[0]), total(S, prob(CERTAIN & E))), *known)
    plain = kernel.smt(eq(CERTAIN & of(S, j), of(S, j))), _without_c(S, E)
    return kernel.rewrite(found, le(to_real(j) * prob(of(S, j)), total(S, prob(E))), *plain)


def _none_of(over: Term) -> Term:
    return make("big_inter", over, ~E)


def _exactly(count: Term, also: Term = C, over: Term = S, among: Term = A) -> Term:
    """That event occurs, and so do exactly `count` of the inputs, all of them in the subset."""
    return also & _none_of(over - among) & (of(over, count) & ~of(over, count + 1))


def left_after(index: Term, among: Term, order: str) -> Term:
    """The inputs from which the next is chosen."""
    if order == "falling":
        return among & span(NOUGHT, index)
    return among - (span(NOUGHT, index + 1) if order == "rising" else make("indices", index))


def _comes_first(over: Term, order: str) -> Term:
    """The input occurs, and none that the order would have chosen before it."""
    i = var("i", INDEX)
    earlier = over - make("indices", i) - left_after(i, over, order)
    return abstract(apply(E, i) & _none_of(earlier), i)


def _covers(over: Term, body: Term) -> Term:
    return inside(make("big_union", over, E), make("big_union", over, body))


@lemma
def some_input_comes_first(order: str) -> Theorem:
    """The solver sees the first inputs before and after a step as two families G and H."""
    H = app("H", EVENT, BOUND)
    kept = make("forall", T, inside(G, H | apply(H, k)))
    conditions = [_covers(T, G), kept, inside(apply(E, k) & _none_of(T), apply(H, k))]

    def step(_: Term, facts: list[Theorem]) -> Theorem:
        law = kernel.smt(given(conditions, _covers(LARGER, H)))
        law = instance(law, G=_comes_first(T, order), H=_comes_first(LARGER, order))
        each = kernel.smt(given([member(m, T)], apply(law.conclusion.args[0].args[1].args[1], m)))
        each = kernel.cut(each, kernel.assume(member(m, T)))
        alone = kernel.smt(law.conclusion.args[0].args[2])
        return kernel.cut(law, facts[4], kernel.generalise(each, m, T), alone)

    claim = _covers(T, _comes_first(T, order))
    return under([finite(S)], lambda fact: by_induction(fact, claim, kernel.smt, step))


@lemma_given(finite(S), member(k, S))
def with_occurring_input(fact: Theorem, place: Theorem) -> Theorem:
    rest, new = S - SINGLE, apply(E, k)
    fewer = detach(instance(finite_subset(), A=rest), fact)
    law = detach(instance(definition("at_least_of_insert"), S=rest, n=j), fewer)
    law = kernel.rewrite(law, eq(of(S, j + 1), right(law)), kernel.smt(eq(S, rest | SINGLE), place))
    return kernel.smt(eq(new & of(S, j + 1), new & of(rest, j)), law, falls(fewer, j))


@lemma
def by_first_choice(order: str) -> Theorem:
    """A sum over the first of j + 1 inputs has each outcome once, or in any order j + 1 times."""
    whole, place = _exactly(j + 1), kernel.assume(member(k, A))
    chosen = _exactly(j, C & apply(E, k), S - SINGLE, left_after(k, A, order))
    first = whole & apply(E if order == "any" else _comes_first(A, order), k)

    def once(fact: Theorem, part: Theorem) -> Theorem:
        few = kernel.cut(finite_subset(), fact, part)
        law = detach(instance(prob_exclusive_union(), S=A, E=abstract(first, k)), few)
        some = detach(detach(instance(laws.any_fewer_suffice(), j=UNIT, n=j + 1), fact))
        some = kernel.smt(
            inside(whole, make("big_union", A, E)), some, detach(laws.one_is_any(), fact), part
        )
        conditions = [inside(C, make("big_union", A, E)), _covers(A, G)]
        covered = kernel.smt(given(conditions, eq(make("big_union", A, C & G), C)))
        covered = instance(covered, C=whole, G=_comes_first(A, order))
        covered = kernel.cut(
            covered, some, detach(instance(some_input_comes_first(order), S=A), few)
        )
        return same(
            right(law), ONE * prob(whole), law, kernel.congruence(left(law), prob(whole), covered)
        )

    def repeatedly(fact: Theorem, all_of_them: Theorem) -> Theorem:
        bounds = count_bound("above"), count_bound("below"), count_up_to()
        above, below, law = (detach(instance(each, C=whole, j=j + 1), fact) for each in bounds)
        summed = detach(linearly(law.conclusion.args[1], law))
        above = kernel.rewrite(
            above,
            le(below.conclusion.args[1], above.conclusion.args[1]),
            kernel.smt(eq(whole & of(S, j + 1), whole)),
        )
        found = same(right(summed), below.conclusion.args[1], above, below, summed)
        return kernel.rewrite(found, eq(total(A, prob(whole & E)), right(found)), all_of_them)

    def prove(fact: Theorem, part: Theorem) -> Theorem:
        peeled = [
            detach(instance(with_occurring_input(), j=i), fact, place, part) for i in (j, j + 1)
        ]
        each = kernel.generalise(equally_likely(chosen, first, *peeled, place, part), k, A)
        found = (repeatedly if order == "any" else once)(fact, part)
        return kernel.rewrite(found, eq(total(A, abstract(prob(chosen), k)), right(found)), each)

    return under([finite(S), eq(A, S) if order == "any" else make("subset", A, S)], prove)


@lemma_given(finite(S))
def exactly_none(fact: Theorem) -> Theorem:
    known = laws.none_needed(S), detach(laws.one_is_any(), fact)
    return equally_likely(_exactly(NOUGHT), C & _none_of(S), *known)
