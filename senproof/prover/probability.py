"""The probability of a normal event, from a hypothesis that some events are independent.

The event is first written over a new family E[i], which stands for the hypothesis' events. Its
probability is found for any independent family, and E is then replaced.
"""

from collections.abc import Iterator, Sequence

from senproof import kernel
from senproof.kernel import Theorem, events
from senproof.kernel.events import CONNECTIVES, operands
from senproof.prover import event_lemmas as laws
from senproof.prover.boolean import Expansion, cancel
from senproof.prover.context import Context, Stuck, bodies
from senproof.prover.conversions import in_cases, take_branch, under_binder
from senproof.prover.finiteness import establish
from senproof.prover.lemmas import eq
from senproof.prover.linear import linear, solve, written
from senproof.prover.normal import normal, normal_apart
from senproof.prover.tactics import (
    Equation,
    chain,
    left,
    matched,
    restore,
    result,
    right,
    then,
    with_args,
)
from senproof.terms import (
    BOUND,
    CERTAIN,
    EVENT,
    FOLDS,
    GATES,
    IMPOSSIBLE,
    LIFE,
    SET,
    Term,
    abstract,
    app,
    apply,
    make,
    replace,
    subterms,
)

LEAVES = ("dft_event", "drbd_event")
BIG = ("big_union", "big_inter")


def by_independence(event: Term, context: Context) -> Equation:
    """P(event) = a formula in the probabilities of independent parts; None if there are none."""
    outline = context.attempt.outline
    mark, setbacks = len(outline), []
    for hypothesis in context.instances("independent", _indices(event)[:4]):
        try:
            return _with_family(event, hypothesis, context)
        except Stuck as stuck:
            del outline[mark:]
            setbacks.append(stuck.obligation)
    reason = "no hypothesis makes the parts of an event independent"
    context.attempt.setbacks += setbacks or [context.stuck(reason, event).obligation]
    return None


def _with_family(event: Term, hypothesis: Theorem, context: Context) -> Theorem:
    over, body = hypothesis.conclusion.args
    simpler = normal(over, context)
    over = result(over, simpler)
    member = app(context.fresh("E", EVENT).data.name, EVENT, BOUND)
    template = _Family(member, over, body, context).template(event, context, root=True)
    context.remark("The events that are assumed independent have the indices", over, simpler)
    assumed = kernel.assume(make("independent", over, member))
    chances = _Chances(assumed)
    general = chances.of(template, context)
    if general is None:
        raise context.stuck("an event has no independent parts", event)
    if chances.apart:
        words = "The inputs of each gate use different indices, so they are independent too"
        context.remark(words, make("and", *chances.apart))
    special = kernel.instantiate(kernel.discharge(general, assumed.conclusion), {member.data: body})
    if simpler is not None:
        hypothesis = kernel.rewrite(hypothesis, make("independent", over, body), simpler)
    found = kernel.cut(special, hypothesis)
    spelled = left(found).args[0]
    if spelled is event:
        return found
    same = same_event(spelled, event, context)
    return kernel.rewrite(found, eq(laws.prob(event), right(found)), same)


def same_event(a: Term, b: Term, context: Context) -> Theorem:
    """a = b, where b is normal and a is another spelling of it."""
    reduced = normal_apart(a, context)
    middle = result(a, reduced)
    rest = None if middle is b else context.show(eq(middle, b), "two events may differ")
    return restore(rest, eq(a, b), reduced, None)


def _indices(term: Term) -> list[Term]:
    found = [part.args[0] for part in subterms(term) if part.op == "app"]
    return [index for index in dict.fromkeys(found) if not index.loose]


class _Family:
    """The events of one hypothesis `independent(over, body)`, and where an event is among them."""

    def __init__(self, member: Term, over: Term, body: Term, context: Context) -> None:
        self.name, self.over, self.body = member.data.name, over, body
        parts = list(subterms(body))
        self.patterns = [part for part in parts if part.op == "app" and part.args[0].loose == 1]
        listed = [part for part in operands(over, "union") if part.op == "indices"]
        self.listed = [index for part in listed for index in part.args]
        self.listed += [part for part in parts if part.op == "nat"]
        images = [part.args[1] for part in subterms(over) if part.op == "image"]
        self.images = [body for body in images if body.loose == 1]
        # Only if one of the events is itself a gate's can a whole subtree be a member.
        for fact in context.facts:
            parts += subterms(*[b for b in bodies(fact) if b.op == "eq" and b.args[0].sort is LIFE])
        self.has_gates = any(
            part.op in (*GATES, *FOLDS, *BIG, "union", "inter", "at_least") and part.sort is not SET
            for part in parts
        )
        self.done: dict[tuple[Term, Context], Term] = {}

    def template(self, event: Term, context: Context, *, root: bool = False) -> Term:
        if (event, context) not in self.done:
            self.done[event, context] = self._template(event, context, root)
        return self.done[event, context]

    def _template(self, event: Term, context: Context, root: bool) -> Term:
        if not event.args and event.op in CONNECTIVES:
            return event
        whole = event.op not in (*CONNECTIVES, *BIG, "where")
        if (
            (whole or self.has_gates)
            and not root
            and (found := self.locate(event, context)) is not None
        ):
            return found
        if whole:
            raise context.stuck("an event is not among those assumed independent", event)
        first, *rest = event.args
        if event.op in BIG:
            index, inner = context.inside(first)
            body = self.template(apply(rest[0], index), inner)
            return make(event.op, first, abstract(body, index))
        if event.op == "where":
            cases = [context.assuming(first), context.assuming(~first)]
            return make("where", first, *map(self.template, rest, cases))
        return Term(event.op, [self.template(arg, context) for arg in event.args], event.data)

    def locate(self, event: Term, context: Context) -> Term | None:
        """E[i] or its complement, if that is the event."""
        matches = []
        for index in self.candidates(event, context):
            context.attempt.spend()
            listed, member = apply(self.body, index), app(self.name, EVENT, index)
            found = result(listed, normal_apart(listed, context))
            if found is event:
                matches.append(member)
            elif found.op == laws.DUALS.get(event.op, "where"):
                other = laws.opposite(found)
                if result(other, normal_apart(other, context)) is event:
                    matches.append(laws.opposite(member))
            if matches and (self.body.op in LEAVES and self.patterns[:1] == [self.body.args[0]]):
                break  # a plain family X[i] has each event once
            if matches and not self.outside(index, context):
                break
        else:
            return matches[0] if matches and event.op in LEAVES else None
        return matches[-1]

    def outside(self, index: Term, context: Context) -> bool:
        listed = any(index in part.args for part in operands(self.over, "union"))
        return not listed and context.grounds(make("member", index, self.over)) is None

    def candidates(self, event: Term, context: Context) -> Iterator[Term]:
        seen: set[Term] = set()
        own = _indices(event)
        solved = (solve(p.args[0], BOUND, index) for index in own for p in self.patterns)
        mapped = (written(linear(apply(body, index))) for index in own for body in self.images)
        for group in (solved, own, reversed(context.scope), mapped, self.listed):
            for index in group:
                if index is not None and not index.loose and index not in seen:
                    seen.add(index)
                    yield index


class _Chances:
    """Probabilities of events over a family that is assumed independent."""

    def __init__(self, independent: Theorem) -> None:
        self.independent = independent
        self.over, member = independent.conclusion.args
        self.family = member.data
        self.apart: dict[Term, None] = {}  # the side conditions so far, for the outline

    def __call__(self, chance: Term, context: Context) -> Equation:
        return self.of(chance.args[0], context)

    def of(self, event: Term, context: Context) -> Equation:
        expansion = Expansion(
            event,
            context.attempt,
            lambda leaf: self.leaf(leaf, context),
            lambda parts: self.factorise(parts, context),
        )
        shared = self.common_cause(event)
        if shared is None:
            return expansion.chance(event)
        branches = [replace(event, {shared: value}) for value in (CERTAIN, IMPOSSIBLE)]
        parts = [(shared, branches[0]), (laws.opposite(shared), branches[1])]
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

    def factorise(self, parts: Sequence[Term], context: Context) -> Theorem:
        if events.literally_apart(parts, self.over, self.family):
            return kernel.independence(self.independent, parts)
        goal = events.apart(parts, self.over, self.family)
        reason = "the branches of a gate may share an index, or use one not assumed independent"
        self.apart[context.generalised(goal.args[0])] = None
        return kernel.independence(self.independent, parts, *context.firm_grounds(goal, reason))

    def leaf(self, event: Term, context: Context) -> Equation:
        chance = laws.prob(event)
        if event.op == "where":
            branch = take_branch(event, context)
            if branch is None:
                return in_cases(chance, event.args[0], context, self)
            return chain(with_args(chance, [branch]), self.of(right(branch), context))
        if event.op == "big_union":
            step = matched(laws.prob_big_union(), chance)
            return cancel(
                then(step, with_args(right(step), [None, self(right(step).args[1], context)]))
            )
        if event.op != "big_inter":
            return None
        over, body = event.args
        goal = events.apart_for_each(over, body, self.over, self.family)
        reason = "the inputs of a gate may share an index, or use one not assumed independent"
        groups = kernel.grouping(self.independent, over, body, *context.firm_grounds(goal, reason))
        if goal.args[0].args[1] is not make("indices", BOUND):
            self.apart[context.generalised(goal.args[0])] = None
        law = matched(laws.product_law(), chance)
        step = kernel.cut(law, groups, establish(make("finite", over), context))
        return then(step, under_binder(right(step), context, self))
