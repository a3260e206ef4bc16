"""The probability of an event in which independent parts are compared, as nested integrals.

The cuts of one part divide time into layers. Where the rest of the event does not speak of that
part, the probabilities multiply. Where it does, the part is fixed at an instant y, under an
integral. A plan is made first, since a part that was chosen may prove a bad choice further in.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial
from itertools import pairwise

from senproof import kernel
from senproof.kernel import Theorem
from senproof.kernel.events import cofactor
from senproof.prover.context import Context
from senproof.prover.equations import Equation, chain, left, replacing, right, then
from senproof.prover.laws import parts
from senproof.prover.laws.cases import Undecided, from_zero, integrated
from senproof.prover.laws.comparisons import (
    NEVER,
    agree,
    all_of,
    compared,
    comparisons_in,
    cut_of,
    earlier,
    is_basic,
    negative,
    on_instants,
    parts_in,
    simplified,
    unless,
)
from senproof.prover.laws.families import Listed, branches
from senproof.prover.laws.parts import Evaluation
from senproof.prover.lemmas.null_lemmas import almost, balanced, null, null_event
from senproof.prover.notation import constant, failed, prob
from senproof.prover.propositions import le, mentions
from senproof.terms import CERTAIN, IMPOSSIBLE, ZERO, Term, apply, replace, subterms
from senproof.terms.laws import continuous, tie, window

MAX_DEPTH = 6  # of integrals inside integrals
MAX_PARTS = 10  # that one formula compares

Plan = Callable[[], Equation]  # proves P(event) = formula


class _NoPlan(Exception):
    """The choices so far lead to no integral."""


def rank(life: Term, form: Evaluation, context: Context) -> int | None:
    """How soon to condition on a lifetime; None if not at all."""
    for level, lives in enumerate(form.integrated):
        if life in lives:
            return level
    serves = (form.any_part and is_basic(life)) or parts.exponential(life, context)
    return len(form.integrated) if serves else None


@dataclass
class _Layer:
    """Where a part lies inside the upper cut and outside the lower, the event is the formula."""

    formula: Term
    upper: Term
    lower: Term


class Conditioning:
    """The work on one event. Its formulas are about stand-ins for its parts."""

    def __init__(self, lives: Sequence[Term], form: Evaluation, context: Context) -> None:
        self.family, self.form, self.context = Listed(lives, context), form, context
        self.lives = {name: life for life, name in self.family.names.items()}
        self.parts = list(self.lives)
        self.coupled: dict[Term, None] = {}  # the lifetimes that stood in the way
        self.lacking: dict[Term, None] = {}  # the hypotheses that would have helped
        self.sign = cache(self._sign)
        self.plan = cache(self._plan)

    def best_plan(self, event: Term) -> Plan | None:
        """One whose integrals nest no deeper than the claim's, if there is one."""
        general = replace(event, self.family.names)
        hinted = self.form.integrated and not self.form.any_part
        for depth in [len(self.form.integrated), MAX_DEPTH] if hinted else [MAX_DEPTH]:
            with suppress(_NoPlan):
                return partial(self._carry_out, self.plan(general, self.context, depth, True))
        return None

    def _carry_out(self, plan: Plan) -> Equation:
        """Raises Stuck if the parts are not independent."""
        step = plan()
        return step and self.family.restored(step)

    def _sign(self, part: Term) -> Theorem | None:
        proof = parts.nonnegative(self.lives[part], self.context)
        return self.family.suppose(null(negative(part)), proof)

    def _nulls(self, event: Term) -> list[Theorem]:
        return list(filter(None, map(self.sign, parts_in(event, self.lives))))

    def _sure(self, event: Term) -> list[Term]:
        return [~null_event(fact) for fact in self._nulls(event)]

    def _facts(self, context: Context, *events: Term) -> list[Theorem]:
        return [context.show(fact, "") for fact in on_instants(context, *events)]

    def _almost(self, a: Term, b: Term, context: Context, *ties: Theorem) -> Equation:
        nulls = [*self._nulls(a), *ties]
        return None if a is b else almost(a, b, nulls, *self._facts(context, a, b))

    def _plan(self, event: Term, context: Context, depth: int, may_split: bool = False) -> Plan:
        sure, atoms = self._sure(event), []
        formula = simplified(compared(event, self.parts), sure, self.lives, context)
        for comparison in comparisons_in(formula):  # a part without atoms is never at the instant
            match cut_of(comparison, self.lives):
                case (part, Term() as instant) if comparison.op == "fails":
                    proof = parts.continuity(self.lives[part], self.context)
                    if law := self.family.suppose(continuous(part), proof):
                        atoms.append(kernel.specialise_real(law, instant))
                        formula = replace(formula, {comparison: failed(part, instant)})
        if atoms:
            formula = simplified(formula, sure, self.lives, context)
        rest = self._of_formula(formula, context, depth, may_split)
        return lambda: chain(self._almost(event, formula, context, *atoms), rest())

    def _of_formula(self, formula: Term, context: Context, depth: int, may_split: bool) -> Plan:
        comparisons = comparisons_in(formula)
        couplings = [each for each in comparisons if cut_of(each, self.lives) is None]
        if not couplings and not comparisons[1:]:
            return lambda: None
        for each in couplings:
            if not parts_in(each, self.lives):
                self._undecided(le(each.args[0].args[0], ZERO), context)
        coupled = [part for each in couplings for part in parts_in(each, self.lives)]
        for part in parts_in(formula, self.lives):
            if part not in coupled:
                return self._in_layers(formula, part, self._cuts(formula, part), context, depth)
        self.coupled |= dict.fromkeys(self.lives[part] for part in coupled)
        for way in self._ways(formula, coupled, context, depth, may_split) if depth else ():
            with suppress(_NoPlan):
                return way()
        raise _NoPlan

    def _ways(
        self, formula: Term, coupled: list[Term], context: Context, depth: int, may_split: bool
    ) -> Iterator[Callable[[], Plan]]:
        ranks = {
            part: (level, not self._cuts(formula, part), -coupled.count(part))
            for part in coupled
            if (level := rank(self.lives[part], self.form, self.context)) is not None
        }
        order = sorted(ranks, key=ranks.__getitem__)
        sums = [each for each in comparisons_in(formula) if mentions(("plus",), each)]
        signed = [*order[:1], *[p for each in sums for p in parts_in(each, self.lives) if order]]
        self.lacking |= {
            le(constant(ZERO), self.lives[p]): None for p in signed if not self.sign(p)
        }
        for part in filter(self.sign, order):
            yield partial(self._by_one_part, formula, part, context, depth)
        for first in order if may_split else ():
            for second in order:
                if (comparison := earlier(first, second)) in comparisons_in(formula):
                    yield partial(self._in_two, formula, comparison, context, depth)

    def _cuts(self, formula: Term, part: Term) -> list[Term]:
        return [c for c in comparisons_in(formula) if (cut_of(c, self.lives) or [None])[0] is part]

    def _undecided(self, condition: Term, context: Context) -> None:
        """A condition on the variable of an integral cannot be settled outside it."""
        outer = {variable for fact in self.context.facts for variable in fact.free}
        inner = {variable for fact in context.facts for variable in fact.free} - outer
        if inner.isdisjoint(condition.free) and not {condition, ~condition} & context.facts.keys():
            raise Undecided(condition)
        raise _NoPlan

    def _in_two(self, formula: Term, comparison: Term, context: Context, depth: int) -> Plan:
        cases = [all_of(comparison, formula), all_of(~comparison, formula)]
        plans = [self.plan(case, context, depth) for case in cases]
        return lambda: _filled(balanced([formula, IMPOSSIBLE, *cases], []), plans)

    def _by_one_part(self, formula: Term, part: Term, context: Context, depth: int) -> Plan:
        """Past some instant, the part must make no difference."""
        sure, cuts = self._sure(formula), self._cuts(formula, part)
        never = compared(replace(formula, {part: NEVER}), self.parts)
        for last in dict.fromkeys(failed(part, end) for end in _instants(*cuts, formula)):
            if agree(formula, never, [*sure, ~last], context):
                return self._in_layers(formula, part, [*cuts, last], context, depth, never)
        raise _NoPlan

    def _sorted(self, cuts: Sequence[Term], context: Context) -> list[Term]:
        """The cuts of one part, each inside the one before."""
        found: list[Term] = []
        for cut in dict.fromkeys(cuts):
            position = 0
            while position < len(found) and agree(found[position], CERTAIN, [cut], context):
                position += 1
            if found[position:] and not agree(cut, CERTAIN, [found[position]], context):
                self._undecided(le(*_instants(cut), *_instants(found[position])), context)
            found.insert(position, cut)
        return found

    def _in_layers(
        self,
        formula: Term,
        part: Term,
        cuts: Sequence[Term],
        context: Context,
        depth: int,
        never: Term | None = None,
    ) -> Plan:
        sure, layers = self._sure(formula), list[_Layer]()
        bounds, inside = [CERTAIN, *self._sorted(cuts, context), IMPOSSIBLE], formula
        for upper, lower in pairwise(bounds):
            inside = cofactor(inside, upper, CERTAIN)
            plain, where = inside if layers or never is None else never, [upper, ~lower, *sure]
            for cut in bounds[bounds.index(lower) : -1]:
                plain = cofactor(plain, cut, IMPOSSIBLE)
            if layers and agree(plain, layers[-1].formula, where, context):
                layers[-1].lower = lower
            else:
                layers.append(_Layer(simplified(plain, where, self.lives, context), upper, lower))
        kept = [layer for layer in reversed(layers) if layer.formula is not IMPOSSIBLE]
        pieces = [self._piece(layer, part, context, depth) for layer in kept]

        def prove() -> Equation:
            below, step = IMPOSSIBLE, None  # the event up to the layer, and its probability
            for layer, ((more, less), plans) in zip(kept, pieces, strict=True):
                if below is less is IMPOSSIBLE:
                    below, step = more, plans[0]()
                    continue
                whole = formula if layer is kept[-1] else all_of(layer.upper, formula)
                events = [whole, less, more, below]
                law = balanced(events, self._nulls(formula), *self._facts(context, *events))
                below, step = whole, _filled(law, [*plans, partial(_given, step)])
            return chain(self._almost(formula, below, context), step)

        return prove

    def _piece(
        self, layer: _Layer, part: Term, context: Context, depth: int
    ) -> tuple[tuple[Term, Term], list[Plan]]:
        """The event within a layer, as one event less another, and the plans for the two."""
        formula, upper, lower = layer.formula, layer.upper, layer.lower
        if part in parts_in(formula, self.lives):
            cuts = [cut for cut in (upper, lower) if cut is not IMPOSSIBLE]
            if any(cut.op != "dft_event" for cut in cuts):
                self.lacking[continuous(self.lives[part])] = None
                raise _NoPlan
            events = [formula & window(part, cut.args[1]) for cut in cuts]
            plans = [self._integral(formula, part, cut.args[1], context, depth) for cut in cuts]
            return (events[0], events[1] if events[1:] else IMPOSSIBLE), plans
        slab, rest = all_of(upper, unless(lower)), self.plan(formula, context, depth)

        def width() -> Equation:
            events = [slab, lower, upper, IMPOSSIBLE]
            return balanced(events, [], *self._facts(context, slab)) if slab.op == "inter" else None

        def product() -> Equation:
            return _filled(
                kernel.independence(self.family.independent, [slab, formula]), [width, rest]
            )

        if CERTAIN in (slab, formula):
            return (all_of(slab, formula), IMPOSSIBLE), [rest if slab is CERTAIN else width]
        return (slab & formula, IMPOSSIBLE), [product]

    def _integral(self, formula: Term, part: Term, end: Term, context: Context, depth: int) -> Plan:
        """P(formula ∩ {0 ≤ part ≤ end}). Where there are no ties, Z < y becomes Z ≤ y."""
        turned, ties = formula, []
        for other in parts_in(formula, self.lives):
            if earlier(other, part) in comparisons_in(formula):
                proof = parts.no_tie(self.lives[part], self.lives[other], self.context)
                if fact := self.family.suppose(null(tie(part, other)), proof):
                    turned = replace(turned, {earlier(other, part): ~earlier(part, other)})
                    ties.append(fact)
        y, inner = from_zero(context, end)
        pinned = replace(turned, {part: constant(y)})
        rest = self.plan(pinned, inner, depth - 1)

        def prove() -> Equation:
            law = kernel.conditioning(self.family.independent, turned, part.args[0], end)
            body = apply(right(law).args[2], y)
            pointwise = then(
                kernel.congruence(body, prob(pinned), *branches(body, context)), rest()
            )
            step = self._almost(formula & window(part, end), left(law).args[0], context, *ties)
            return chain(step, then(law, integrated(pointwise, y, part, end)))

        return prove


def _instants(*events: Term) -> list[Term]:
    return [part.args[-1] for part in subterms(*events) if part.op in ("dft_event", "at")]


def _given(step: Equation) -> Equation:
    return step


def _filled(law: Theorem, plans: Sequence[Plan]) -> Theorem:
    """The equation, with the probabilities on its right that the plans give."""
    return then(law, replacing(right(law), list(filter(None, [plan() for plan in plans]))))
