"""Independent parts of one law fail in each order with the same probability.

With the parts exchanged, an event gives several that are as likely. Their probabilities add up to
those of "at least one occurs", "at least two" and so on, which do not depend on the order.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations, permutations

from senproof.kernel import Theorem
from senproof.prover.arithmetic.algebra import added
from senproof.prover.context import Context
from senproof.prover.equations import Equation, chain, replacing, right, then
from senproof.prover.laws.comparisons import (
    agree,
    all_of,
    any_of,
    compared,
    comparisons_in,
    cut_of,
    earlier,
    inputs,
    is_basic,
    on_instants,
    parts_in,
    simplified,
)
from senproof.prover.laws.families import exchanged
from senproof.prover.laws.parts import alike, no_tie
from senproof.prover.lemmas.event_lemmas import prob_impossible
from senproof.prover.lemmas.null_lemmas import almost, balanced, null_event
from senproof.prover.measure.monomials import linearly
from senproof.prover.notation import fails, prob
from senproof.prover.propositions import eq, mentions
from senproof.terms import CERTAIN, IMPOSSIBLE, ONE, Term, num, replace
from senproof.terms.laws import continuous
from senproof.walks import pre_order

MAX_ALIKE = 5  # parts whose orders are counted
MAX_FACTS = 12  # of each kind, for the rest of the prover


def swapped(event: Term, a: Term, b: Term, parts: Sequence[Term], context: Context) -> Theorem:
    """P(event) = P(event with two parts exchanged). Raises Stuck."""
    others = {part: {a: b, b: a}.get(part, part) for part in parts_in(event, parts)}
    laws = {part: alike(part, other, context) for part, other in others.items()}
    found = {part: law for part, law in laws.items() if law}
    if len(found) < len(laws):
        raise context.stuck("two parts may have different laws", event)
    return exchanged(event, found, context)


def by_symmetry(event: Term, parts: Sequence[Term], context: Context) -> Equation:
    """If the event compares parts of one law only. Raises Stuck."""
    formula = simplified(compared(event, parts), [], parts, context)
    couplings = [each for each in comparisons_in(formula) if cut_of(each, parts) is None]
    group = list(dict.fromkeys(part for each in couplings for part in parts_in(each, parts)))
    if not group[1:] or mentions(("plus", "at"), *couplings):
        return None
    if not all(alike(group[0], other, context) for other in group[1:]):
        return None
    if not context.budget.within(MAX_ALIKE, len(group), "parts of one law to put in order"):
        return None
    ties = list(filter(None, [no_tie(a, b, context) for a, b in combinations(group, 2)]))
    if len(ties) < len(list(combinations(group, 2))):
        raise context.stuck("parts of one law may fail at the same instant", continuous(group[0]))
    sure = [~null_event(fact) for fact in ties]
    facts = [context.show(fact, "") for fact in on_instants(context, event)]
    cuts = {
        replace(each, {cut[0]: group[0]})
        for each in comparisons_in(formula)
        if (cut := cut_of(each, parts)) and cut[0] in group
    }
    if len(cuts) > 1:
        return None
    has_failed = {a: replace(next(iter(cuts), fails(group[0])), {group[0]: a}) for a in group}

    def plain(each: Term) -> Term:
        return simplified(each, sure, parts, context)

    @cache
    def counted(each: Term, count: int) -> Equation:
        """The event does not change if the first so many parts are exchanged."""
        if all(cut_of(comparison, parts) for comparison in comparisons_in(each)):
            return None
        if count == len(group):
            return without_orders(each)
        steps = [swapped(each, other, group[count], parts, context) for other in group[:count]]
        levels = [each]
        for carry in [right(step).args[0] for step in steps]:
            for n, level in enumerate(levels):
                either, both = plain(any_of(level, carry)), plain(all_of(level, carry))
                steps.append(balanced([level, carry, either, both], ties, *facts))
                levels[n], carry = either, both
                if carry is IMPOSSIBLE:
                    break
            else:
                levels.append(carry)
        share = num(ONE.data / (count + 1)) * added([prob(level) for level in levels])
        found = linearly(eq(prob(each), share), *steps, prob_impossible())
        rest = list(filter(None, [counted(level, count + 1) for level in levels]))
        return then(found, replacing(share, rest))

    def without_orders(each: Term) -> Theorem:
        """Any one order will do for the parts that have failed."""
        values = {
            earlier(a, b): all_of(has_failed[a], CERTAIN if m < n else ~has_failed[b])
            for (m, a), (n, b) in permutations(enumerate(group), 2)
        }
        static = plain(replace(each, values))
        if not agree(each, static, sure, context):
            raise context.stuck("the order of the parts still matters", each)
        return almost(each, static, ties, *facts)

    return chain(almost(event, formula, [], *facts), counted(formula, 1))


def facts_on_orders(events: Sequence[Term], context: Context) -> Iterator[Theorem]:
    """For events whose probability stays: parts do not tie, and those of one law can be swapped."""
    parts = [part for part in pre_order(events, inputs) if is_basic(part)]
    pairs = context.budget.first(MAX_FACTS, list(combinations(parts, 2)), "pairs of parts")
    yield from filter(None, [no_tie(a, b, context) for a, b in pairs])
    swaps = [
        (e, a, b) for a, b in pairs if alike(a, b, context) for e in events if parts_in(e, (a, b))
    ]
    for event, a, b in context.budget.first(MAX_FACTS, swaps, "exchanges of two parts"):
        found = None
        with context.aside():
            found = swapped(event, a, b, parts, context)
        yield from [found] if found else []
