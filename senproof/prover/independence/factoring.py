"""The probability of a normal event, from a hypothesis that some events are independent.

The event is first written over a new family E[i], which stands for the hypothesis' events. Its
probability is found for any independent family, and E is then replaced.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from senproof import kernel
from senproof.kernel import Theorem, events
from senproof.kernel.events import operands
from senproof.prover.conditions import conclude
from senproof.prover.context import Context
from senproof.prover.conversions import in_cases, normal_apart, take_branch, under_binder
from senproof.prover.equations import Equation, chain, left, restore, result, right, then, with_args
from senproof.prover.independence.family import BIG, Family, indices_in
from senproof.prover.independence.shannon import Expansion, cancel
from senproof.prover.lemmas import event_lemmas as laws
from senproof.prover.notation import opposite, prob
from senproof.prover.propositions import eq
from senproof.prover.rules import matched
from senproof.prover.trace import Stuck
from senproof.terms import (
    BOUND,
    CERTAIN,
    EVENT,
    IMPOSSIBLE,
    Term,
    abstract,
    apply,
    make,
    replace,
    substitute,
    subterms,
)

NO_INDEPENDENCE = "no hypothesis makes the parts of an event independent"
_NOT_SHOWN = "the events are not shown to be independent"


def by_independence(
    event: Term, context: Context, method: Callable[[Theorem], Factoring] | None = None
) -> Equation:
    """P(event) = a formula in the probabilities of independent parts; None if there are none."""
    return from_any_family(event, context, partial(_probability, method or Factoring))


def independent_groups(claim: Term, context: Context) -> Theorem:
    """Prove a claim of independence from a hypothesis about the events' parts."""
    return from_any_family(claim, context, _groups) or context.give_up(_NOT_SHOWN, claim)


def independent_parts(parts: Sequence[Term], context: Context) -> Theorem:
    """P(A1 ∩ … ∩ An) = P(A1) ⋯ P(An), from a hypothesis about the events' parts."""
    claim = eq(prob(make("inter", *parts)), make("mul", *map(prob, parts)))
    return from_any_family(claim, context, _parts) or context.give_up(_NOT_SHOWN, claim)


def from_any_family(
    term: Term, context: Context, prove: Callable[[Term, Family, Context], Theorem]
) -> Theorem | None:
    hypotheses = context.instances("independent", indices_in(term))
    try:
        ways = (partial(prove, term, Family(each, context), context) for each in hypotheses)
        return context.search.any_of(ways) or context.give_up(NO_INDEPENDENCE, term)
    except Stuck as stuck:
        context.unmet(stuck)
        return None


def _probability(
    method: Callable[[Theorem], Factoring], event: Term, family: Family, context: Context
) -> Theorem:
    template = family.template(event, context, root=True)
    words = "The events that are assumed independent have the indices"
    context.remark(words, family.over, family.simpler)
    factoring = method(family.assumed)
    general = factoring.of(template, context)
    if general is None:
        raise context.stuck("an event has no independent parts", event)
    context.remark(factoring.words, make("and", *factoring.apart), general)
    found = family.specialised(general)
    spelled = left(found).args[0]
    if spelled is event:
        return found
    same = same_event(spelled, event, context)
    return kernel.rewrite(found, eq(prob(event), right(found)), same)


def over_family(event: Term, family: Family, context: Context) -> tuple[Term, Theorem]:
    """The event written over E[i], and that it is the event once E is replaced."""
    step = normal_apart(event, context)
    template = family.template(result(event, step), context)
    spelled = substitute(template, {family.assumed.conclusion.args[1].data: family.body})
    same = same_event(spelled, result(event, step), context)
    return template, restore(same, eq(spelled, event), step)


def body_over_family(
    over: Term, body: Term, family: Family, context: Context
) -> tuple[Term, Theorem]:
    """As `over_family`, for a binder's body at each member of its set."""
    index, inner = context.inside(over)
    template, same = over_family(apply(body, index), family, inner)
    return abstract(template, index), kernel.generalise(same, index, over)


def _groups(claim: Term, family: Family, context: Context) -> Theorem:
    over, body = claim.args
    template, same = body_over_family(over, body, family, context)
    found = family.specialised(Factoring(family.assumed).grouped(over, template, context))
    return kernel.rewrite(found, claim, same)


def _parts(claim: Term, family: Family, context: Context) -> Theorem:
    spelled = [over_family(part, family, context) for part in claim.args[0].args[0].args]
    general = Factoring(family.assumed).factorise([template for template, _ in spelled], context)
    return kernel.rewrite(family.specialised(general), claim, *[same for _, same in spelled])


def same_event(a: Term, b: Term, context: Context) -> Theorem:
    """a = b, where b is normal and a is another spelling of it."""
    reduced = normal_apart(a, context)
    middle = result(a, reduced)
    rest = None if middle is b else context.show(eq(middle, b), "two events may differ")
    return restore(rest, eq(a, b), reduced, None)


class Factoring:
    """Probabilities of events over a family that is assumed independent."""

    words = "The inputs of each gate use different ones of these indices, so they are independent"

    def __init__(self, independent: Theorem) -> None:
        self.independent = independent
        self.over, member = independent.conclusion.args
        self.family = member.data
        self.apart: dict[Term, None] = {}  # the side conditions so far, for the outline

    def __call__(self, probability: Term, context: Context) -> Equation:
        return self.of(probability.args[0], context)

    def of(self, event: Term, context: Context) -> Equation:
        expansion = Expansion(
            event,
            context.budget,
            lambda leaf: self.leaf(leaf, context),
            lambda parts: self.factorise(parts, context),
        )
        shared = self.common_cause(event)
        if shared is None:
            return expansion.probability(event)
        branches = [replace(event, {shared: value}) for value in (CERTAIN, IMPOSSIBLE)]
        parts = [(shared, branches[0]), (opposite(shared), branches[1])]
        split = kernel.smt(eq(event, make("union", *[make("inter", *part) for part in parts])))
        for branch in branches:
            expansion.done[branch] = self.of(branch, context)
        return expansion.alternatives(split)

    def common_cause(self, event: Term) -> Term | None:
        """A part that every input of a gate over a generic set shares."""
        pending = [part.args[1] for part in subterms(event) if part.op in BIG]
        while pending:
            part = pending.pop()
            if not part.loose and self.family in part.free:
                return part
            pending += [arg for arg in part.args if arg.sort is EVENT]
        return None

    def side_condition(self, parts: Sequence[Term]) -> Term:
        return events.apart(parts, self.over, self.family)

    def factorise(self, parts: Sequence[Term], context: Context) -> Theorem:
        if events.literally_apart(parts, self.over, self.family):
            return kernel.independence(self.independent, parts)
        goal = self.side_condition(parts)
        reason = "the branches of a gate may share an index, or use one not assumed independent"
        facts = context.firm_grounds(goal, reason)
        self.note(goal.args[0], context)
        return kernel.independence(self.independent, parts, *facts)

    def note(self, condition: Term, context: Context) -> None:
        self.apart[context.generalised(condition)] = None

    def grouped(self, over: Term, body: Term, context: Context) -> Theorem:
        goal = events.apart_for_each(over, body, self.over, self.family)
        reason = "the inputs of a gate may share an index, or use one not assumed independent"
        plain = goal.args[0].args[1] is make("indices", BOUND)
        if plain and over in operands(self.over, "union"):
            return kernel.grouping(self.independent, over, body)
        facts = context.firm_grounds(goal, reason)
        if not plain:
            self.note(goal.args[0], context)
        return kernel.grouping(self.independent, over, body, *facts)

    def leaf(self, event: Term, context: Context) -> Equation:
        probability = prob(event)
        if event.op == "where":
            branch = take_branch(event, context)
            if branch is None:
                return in_cases(probability, event.args[0], context, self)
            return chain(with_args(probability, [branch]), self.of(right(branch), context))
        if event.op == "big_union":
            step = matched(laws.prob_big_union(), probability)
            return cancel(
                then(step, with_args(right(step), [None, self(right(step).args[1], context)]))
            )
        if event.op != "big_inter":
            return None
        over, body = event.args
        groups = self.grouped(over, body, context)
        step = conclude(matched(laws.product_law(), probability), context, groups)
        return then(step, under_binder(right(step), context, self))
