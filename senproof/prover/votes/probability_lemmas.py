"""Lemmas about the probability that at least j of a finite family of independent events occur."""

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.arithmetic.steps import linearly, same
from senproof.prover.arithmetic.system import certified
from senproof.prover.equations import right
from senproof.prover.lemmas import axiom, definition, event_lemmas, expansions, lemma
from senproof.prover.lemmas.binomials import choose_none, real_pascal, ways
from senproof.prover.lemmas.event_lemmas import E
from senproof.prover.lemmas.expansions import head
from senproof.prover.lemmas.induction import LARGER, T, j, k
from senproof.prover.lemmas.measure_lemmas import monotone
from senproof.prover.lemmas.order_lemmas import x
from senproof.prover.lemmas.power_lemmas import following, power_sign, zeroth
from senproof.prover.lemmas.set_lemmas import A, S, grown
from senproof.prover.lemmas.signs import plain_bounds
from senproof.prover.notation import NOUGHT, UNIT, card, monus, power, prob
from senproof.prover.propositions import eq, finite, given, le, member
from senproof.prover.rules import calculate, detach, instance, matched, under
from senproof.prover.votes import lemmas as laws
from senproof.prover.votes.lemmas import G, by_count, falls, none_needed, none_there, of
from senproof.terms import EMPTY, ONE, ZERO, Term, apply, make, replace


def independent(body: Term = E) -> Term:
    return make("independent", S, body)


@lemma
def vote_pivot() -> Theorem:
    """Condition on the input k, where A has the other inputs."""

    def prove(free: Theorem, fact: Theorem, *places: Theorem) -> Theorem:
        split = kernel.cut(instance(laws.with_new_input(), S=A), fact, places[-1])
        cases, new = right(split).args, apply(E, k)
        fewer, all_needed = (prob(case.args[1]) for case in cases)
        return calculate(
            eq(prob(split.conclusion.args[0]), prob(new) * fewer + (ONE - prob(new)) * all_needed),
            split,
            matched(event_lemmas.prob_alternatives(), prob(right(split))),
            *[kernel.independence(free, case.args, *places) for case in cases],
            instance(event_lemmas.prob_complement(), A=new),
        )

    places = [make("subset", A, S), member(k, S), ~member(k, A)]
    return under([independent(), finite(A), *places], prove)


def _pivot(i: Term, free: Theorem, facts: list[Theorem]) -> Theorem:
    """i + 1 of T and k."""
    body = free.conclusion.args[1]
    law = kernel.cut(instance(vote_pivot(), A=T, j=i + 1, E=body), free, *facts)
    p = prob(apply(body, k))
    value = p * prob(of(T, i, body)) + (ONE - p) * prob(of(T, i + 1, body))
    claim = eq(law.conclusion.args[0], value)
    return kernel.rewrite(law, claim, same(monus(i + 1, UNIT), i))


def _certain(over: Term, body: Term = E) -> Theorem:
    law = none_needed(over, body)
    return kernel.rewrite(axiom("total_mass"), eq(prob(law.conclusion.args[0]), ONE), law)


def _impossible(i: Term, body: Term = E) -> Theorem:
    law, zero = none_there(i, body), event_lemmas.prob_impossible()
    return kernel.rewrite(zero, eq(prob(law.conclusion.args[0]), right(zero)), law)


@lemma
def binomial_vote(relation: str) -> Theorem:
    """If each input's probability is "equal" to x, or "above" or "below" it, so is the vote's to
    1 less the first j terms of the binomial law."""

    def related(probability: Term, value: Term) -> Term:
        if relation == "equal":
            return eq(probability, value)
        return le(value, probability) if relation == "above" else le(probability, value)

    def law(theorem: Theorem, **values: Term) -> Theorem:
        return instance(theorem, y=ONE - x, **values)

    def sized(goal: Term, size: Theorem, *facts: Theorem) -> Theorem:
        smaller = replace(goal, {size.conclusion.args[0]: right(size)})
        return kernel.rewrite(certified(smaller, *facts), goal, size)

    def prove(free: Theorem, fact: Theorem, each: Theorem, *bounds: Theorem) -> Theorem:
        def zero(goal: Term, over: Term, _: list[Theorem]) -> Theorem:
            return linearly(goal, _certain(over), law(expansions.head_empty(), n=card(over)))

        def empty(goal: Term, i: Term) -> Theorem:
            whole = law(expansions.head_of_row_zero(), j=i)
            return sized(goal, definition("card_empty"), _impossible(i), whole)

        def step(goal: Term, i: Term, facts: list[Theorem], *before: Theorem) -> Theorem:
            known = [_pivot(i, free, facts), law(expansions.head_next(), n=card(T), j=i), *before]
            known += [kernel.specialise(each, facts[2]), *bounds]
            return sized(
                goal, grown(*facts), *known, *([monotone(falls(facts[0], i))] if bounds else [])
            )

        claim = related(prob(of(T, j)), ONE - head(card(T), j, x, ONE - x))
        return by_count(fact, claim, zero, empty, step)

    bounds = [] if relation == "equal" else [le(ZERO, x), le(x, ONE)]
    return under([independent(), finite(S), make("forall", S, related(prob(E), x)), *bounds], prove)


@lemma
def likelier_vote() -> Theorem:
    """Of two families, each independent, the one with likelier events has the likelier vote."""

    def prove(first: Theorem, second: Theorem, fact: Theorem, each: Theorem) -> Theorem:
        def step(goal: Term, i: Term, facts: list[Theorem], *before: Theorem) -> Theorem:
            known = [
                _pivot(i, first, facts),
                _pivot(i, second, facts),
                monotone(falls(facts[0], i)),
                *before,
            ]
            known += [kernel.specialise(each, facts[2]), *plain_bounds(prob(apply(G, k)))]
            return certified(goal, *known)

        return by_count(
            fact,
            le(prob(of(T, j)), prob(of(T, j, G))),
            lambda goal, over, _: linearly(goal, _certain(over), _certain(over, G)),
            lambda goal, i: linearly(goal, _impossible(i), _impossible(i, G)),
            step,
        )

    each = make("forall", S, le(prob(E), prob(G)))
    return under([independent(), independent(G), finite(S), each], prove)


@lemma
def vote_by_powers(side: str) -> Theorem:
    """If each input is "above" x, the vote is above xʲ; if "below", below C(n, j) · xʲ."""

    def claim(over: Term, needed: Term) -> Term:
        probability = prob(of(over, needed))
        if side == "above":
            return given([le(needed, card(over))], le(power(x, needed), probability))
        return le(probability, ways(card(over), needed) * power(x, needed))

    def prove(free: Theorem, fact: Theorem, each: Theorem, sign: Theorem) -> Theorem:
        def zero(goal: Term, over: Term, _: list[Theorem]) -> Theorem:
            one = same(ways(card(over), NOUGHT), ONE, choose_none(card(over)))
            close = linearly if side == "above" else certified
            return close(goal, _certain(over), zeroth(x), one)

        def empty(goal: Term, i: Term) -> Theorem:
            if side == "above":
                return linearly(goal, definition("card_empty"))
            return certified(goal, _impossible(i), *signs(i + 1, card(EMPTY)))

        def signs(exponent: Term, size: Term) -> list[Theorem]:
            law = instance(power_sign("nonnegative"), n=exponent)
            return [kernel.cut(law, sign), *plain_bounds(ways(size, exponent))]

        def step(goal: Term, i: Term, facts: list[Theorem], *before: Theorem) -> Theorem:
            known = [_pivot(i, free, facts), kernel.specialise(each, facts[2]), sign]
            known += [following(x, i), *signs(i, card(T)), *plain_bounds(prob(apply(E, k)))]
            known += [plain_bounds(prob(of(T, count)))[0] for count in (i, i + 1)]
            if side == "below":
                size = grown(*facts)
                larger = replace(goal, {card(LARGER): right(size)})
                found = certified(larger, *known, *before, real_pascal(card(T), i))
                return kernel.rewrite(found, goal, size)

            def within(enough: Theorem) -> Theorem:
                return certified(goal.args[1], *known, detach(before[0], enough, grown(*facts)))

            return under(list(goal.args[0].args), within)

        return by_count(fact, claim(T, j), zero, empty, step)

    each = make("forall", S, le(x, prob(E)) if side == "above" else le(prob(E), x))
    return under([independent(), finite(S), each, le(ZERO, x)], prove)
