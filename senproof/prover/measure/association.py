"""Increasing events of independent components are positively associated: P(U)·P(V) ≤ P(U ∩ V).

For one component x, take U with x set to occur. That event contains U, is independent of x, and
agrees with U on x. A gate V follows input by input, over a generic set by induction, and a listed
event that V repeats is split into its two cases. U may be any increasing event.
"""

from collections.abc import Sequence
from functools import reduce

from senproof import kernel
from senproof.kernel import Theorem
from senproof.kernel.events import CONNECTIVES, cofactor
from senproof.prover.budget import QUERY_EFFORT
from senproof.prover.conditions import conclude, require
from senproof.prover.context import Context
from senproof.prover.equations import left, right
from senproof.prover.independence.factoring import (
    Factoring,
    body_over_family,
    from_any_family,
    over_family,
)
from senproof.prover.independence.family import Family
from senproof.prover.independence.modules import outline
from senproof.prover.lemmas import association_lemmas as lemmas
from senproof.prover.lemmas import definition
from senproof.prover.lemmas import measure_lemmas as laws
from senproof.prover.lemmas.event_lemmas import product_law
from senproof.prover.lemmas.induction import by_induction
from senproof.prover.measure.monomials import by_monomials
from senproof.prover.notation import opposite, prob
from senproof.prover.propositions import eq, le
from senproof.prover.rules import detach, instance, matched
from senproof.prover.tactics.pointwise import firmly
from senproof.terms import BOUND, CERTAIN, IMPOSSIBLE, SET, Term, apply, make, substitute

STEP_EFFORT = 5 * QUERY_EFFORT
MAX_STEPS = 60


def prove(claim: Term, context: Context) -> Theorem:
    """∏ P(E) ≤ P(⋂ E) for increasing events, or P(A ∩ B) ≤ P(A)·P(B) if one is decreasing."""
    found = from_any_family(claim, context, _prove)
    return found or context.give_up("the events are not shown to be associated", claim)


def _prove(claim: Term, family: Family, context: Context) -> Theorem:
    positive = claim.args[1].op == "prob"
    event = claim.args[positive].args[0]
    associated = _Association(Factoring(family.assumed))
    if event.op == "big_inter":
        over = event.args[0]
        body, spelling = body_over_family(over, event.args[1], family, context)
        index, inner = context.inside(over)
        same = kernel.specialise(spelling, inner.facts[make("member", index, over)])
        alike = kernel.congruence(prob(left(same)), prob(right(same)), same)
        spellings = [spelling, kernel.generalise(alike, index, over)]
        general = associated.all_of(over, body, context)
    else:
        parts, spellings = map(
            list, zip(*[over_family(e, family, context) for e in event.args], strict=True)
        )
        if positive:
            general = associated.listed(parts, context)
        else:
            law = instance(lemmas.opposed(), A=parts[0], B=parts[1])
            general = kernel.cut(law, associated.either_way(parts[0], opposite(parts[1]), context))
    return kernel.rewrite(family.specialised(general), claim, *spellings)


def _arranged(known: Theorem, goal: Term, *facts: Theorem) -> Theorem:
    """x ≤ P(A) as the goal y ≤ P(B), where A is B and the facts make x equal to y."""
    same = laws.equally_likely(known.conclusion.args[1].args[0], goal.args[1].args[0])
    return by_monomials(goal, known, same, *facts)


class _Association:
    """Works on events that are built from a family E[i] which is assumed independent."""

    def __init__(self, factoring: Factoring) -> None:
        self.factoring, self.steps = factoring, 0

    def listed(self, events: Sequence[Term], context: Context) -> Theorem:
        """P(A1) ⋯ P(An) ≤ P(A1 ∩ … ∩ An)."""
        found = self.either_way(events[0], events[1], context)
        for event in events[2:]:
            found = self.one_more(found, event, context)
        goal = le(make("mul", *map(prob, events)), prob(make("inter", *events)))
        return found if found.conclusion is goal else _arranged(found, goal)

    def one_more(self, known: Theorem, event: Term, context: Context) -> Theorem:
        """w·P(B) ≤ P(A ∩ B) from w ≤ P(A)."""
        weight, probability = known.conclusion.args
        law = instance(lemmas.one_more_factor(), w=weight, A=probability.args[0], B=event)
        return kernel.cut(law, known, self.either_way(probability.args[0], event, context))

    def all_of(self, over: Term, body: Term, context: Context) -> Theorem:
        """∏ P(A(j)) ≤ P(⋂ A(j))."""
        found = self.with_all_of(CERTAIN, over, body, context)
        product = make("product", over, prob(body))
        goal = le(product, prob(make("big_inter", over, body)))
        return _arranged(found, goal, lemmas.times_total_mass(product))

    def with_all_of(self, other: Term, over: Term, body: Term, context: Context) -> Theorem:
        """P(U)·∏ P(A(j)) ≤ P(U ∩ ⋂ A(j)), by induction on the set."""
        part, (index, inner) = context.unused("T", SET), context.inside(over)

        def base(goal: Term) -> Theorem:
            empty = instance(definition("product_empty"), f=prob(body))
            start = _unfold(goal, empty)
            found = by_monomials(start, laws.equally_likely(start.args[1].args[0], other))
            return kernel.rewrite(found, goal, empty)

        def step(goal: Term, facts: list[Theorem]) -> Theorem:
            within = reduce(Context.assuming, [facts[n].conclusion for n in (0, 1, 3)], inner)
            known = self.one_more(facts[4], apply(body, index), within)
            unfolded = detach(matched(definition("product_insert"), goal.args[0].args[1]), *facts)
            return kernel.rewrite(_arranged(known, _unfold(goal, unfolded)), goal, unfolded)

        weight = prob(other) * make("product", part, prob(body))
        motive = le(weight, prob(other & make("big_inter", part, body)))
        return by_induction(require(make("finite", over), context), motive, base, step, part, index)

    def either_way(self, first: Term, second: Term, context: Context) -> Theorem:
        goal = le(prob(first) * prob(second), prob(first & second))
        if context.grounds(self.factoring.side_condition([first, second])) is not None:
            return by_monomials(goal, self.factoring.factorise([first, second], context))
        with context.aside():
            return self.pair(first, second, context)
        return _arranged(self.pair(second, first, context), goal)

    def pair(self, other: Term, gate: Term, context: Context) -> Theorem:
        """P(U)·P(V) ≤ P(U ∩ V), by the shape of V."""
        self.steps += 1
        if not context.budget.within(MAX_STEPS, self.steps, "steps to show events associated"):
            raise context.stuck("the events are too large to be shown associated", gate)
        context.budget.spend(STEP_EFFORT)
        goal = le(prob(other) * prob(gate), prob(other & gate))
        op, args = gate.op, gate.args
        if not args:
            return instance(lemmas.with_constant(op), A=other)
        if op == "app" or (op == "complement" and args[0].op == "app"):
            return self.component(other, gate, context)
        if op == "complement":
            law = instance(lemmas.complements(), A=other, B=args[0])
            return kernel.cut(law, self.pair(opposite(other), args[0], context))
        if (pivot := _repeated(gate)) is not None:
            return self.in_cases(other, gate, pivot, context)
        if op in ("union", "big_union"):
            parts = map(_negated, args) if op == "union" else (args[0], _negated(args[1]))
            dual = opposite(make(op.replace("union", "inter"), *parts))
            return kernel.rewrite(self.pair(other, dual, context), goal, kernel.smt(eq(dual, gate)))
        if op == "inter":
            same = self.factoring.factorise(args, context)
            found = self.pair(other, args[0], context)
            for part in args[1:]:
                found = self.one_more(found, part, context)
        elif op == "big_inter":
            groups = self.factoring.grouped(args[0], args[1], context)
            same = conclude(matched(product_law(), prob(gate)), context, groups)
            found = self.with_all_of(other, args[0], args[1], context)
        else:
            raise context.stuck("an event is not built from AND and OR gates", gate)
        return kernel.rewrite(_arranged(found, _unfold(goal, same)), goal, same)

    def component(self, other: Term, literal: Term, context: Context) -> Theorem:
        settled = self.settled(other, literal, True)
        law = instance(lemmas.with_component(), A=other, B=settled, x=literal)
        larger, same, _ = law.conclusion.args[0].args
        return kernel.cut(
            law,
            firmly(larger, context, "an event is not increasing"),
            firmly(same, context, "two events may differ"),
            self.factoring.factorise([settled, literal], context),
        )

    def settled(self, event: Term, literal: Term, occurs: bool) -> Term:
        """The event with the literal set to occur, or not to."""
        member = literal if literal.op == "app" else literal.args[0]
        value = CERTAIN if occurs == (literal is member) else IMPOSSIBLE
        leaves = [part for part in outline(event, ()) if part.op not in CONNECTIVES]
        if all(leaf.op == "app" and leaf.args[0].op == "nat" for leaf in [member, *leaves]):
            return cofactor(event, member, value)
        any_member = Term("app", [BOUND], member.data)
        body = make("where", eq(BOUND, member.args[0]), value, any_member)
        return substitute(event, {member.data: body})

    def in_cases(self, other: Term, gate: Term, literal: Term, context: Context) -> Theorem:
        highs = [self.settled(other, literal, True), _cofactor(gate, literal, True)]
        lows = [self.settled(other, literal, False), _cofactor(gate, literal, False)]
        facts = [
            laws.monotone(firmly(laws.inside(low, high), context, "an event is not increasing"))
            for low, high in zip(lows, highs, strict=True)
        ]
        facts += [self.pair(first, second, context) for first, second in (highs, lows)]
        wholes = [other, gate, other & gate]
        cases = zip(wholes, [*highs, highs[0] & highs[1]], [*lows, lows[0] & lows[1]], strict=True)
        for whole, high, low in cases:
            split = eq(whole, laws.in_cases(literal, high, low))
            facts.append(
                kernel.cut(
                    instance(lemmas.conditioned(), C=whole, x=literal, A=high, B=low),
                    firmly(split, context, "two events may differ"),
                    self.factoring.factorise([literal, high], context),
                    self.factoring.factorise([opposite(literal), low], context),
                )
            )
        names = dict(
            zip(("A", "B", "A1", "B1", "A0", "B0"), (other, gate, *highs, *lows), strict=True)
        )
        return kernel.cut(instance(lemmas.both_cases(), x=literal, **names), *facts)


def _negated(event: Term) -> Term:
    return event.args[0] if event.op == "complement" else opposite(event)


def _cofactor(event: Term, literal: Term, occurs: bool) -> Term:
    member = literal if literal.op == "app" else literal.args[0]
    return cofactor(event, member, CERTAIN if occurs == (literal is member) else IMPOSSIBLE)


def _repeated(gate: Term) -> Term | None:
    """A listed component that the gate uses twice or in a vote, with the sign that it has there."""
    seen: set[Term] = set()
    pending = [(gate, True, False)]
    while pending:
        part, positive, again = pending.pop()
        again = again or part in seen or part.op == "at_least"
        seen.add(part)
        if part.op == "app" and again:
            return part if positive else opposite(part)
        if part.op in CONNECTIVES:
            pending += [(arg, positive != (part.op == "complement"), again) for arg in part.args]
    return None


def _unfold(goal: Term, equation: Theorem) -> Term:
    """The goal P(U)·y ≤ …, with y replaced by the right side of its equation."""
    return le(goal.args[0].args[0] * equation.conclusion.args[1], goal.args[1])
