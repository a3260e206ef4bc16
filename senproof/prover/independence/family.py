"""Find the parts of an event among the events that one hypothesis makes independent."""

from collections.abc import Iterator

from senproof import kernel
from senproof.kernel import Theorem
from senproof.kernel.events import CONNECTIVES, operands
from senproof.prover.context import Context
from senproof.prover.conversions import normal, normal_apart
from senproof.prover.equations import result
from senproof.prover.lemmas import event_lemmas as laws
from senproof.prover.linear import linear, solve, written
from senproof.prover.notation import opposite
from senproof.prover.propositions import bodies
from senproof.terms import (
    BOUND,
    EVENT,
    FOLDS,
    GATES,
    LIFE,
    SET,
    VOTES,
    Term,
    abstract,
    app,
    apply,
    make,
    subterms,
)

LEAVES = ("dft_event", "drbd_event")
BIG = ("big_union", "big_inter")


def indices_in(term: Term) -> list[Term]:
    found = [part.args[0] for part in subterms(term) if part.op == "app"]
    return [index for index in dict.fromkeys(found) if not index.loose]


class Family:
    """The events of one hypothesis `independent(over, body)`, and where an event is among them."""

    def __init__(self, hypothesis: Theorem, context: Context) -> None:
        over, body = hypothesis.conclusion.args
        self.hypothesis, self.simpler = hypothesis, normal(over, context)
        over = result(over, self.simpler)
        self.name, self.over, self.body = context.fresh("E", EVENT).data.name, over, body
        self.assumed = kernel.assume(make("independent", over, app(self.name, EVENT, BOUND)))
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
            part.op in (*GATES, *FOLDS, *BIG, *VOTES, "union", "inter", "at_least")
            and part.sort is not SET
            for part in parts
        )
        self.done: dict[tuple[Term, Context], Term] = {}

    def specialised(self, general: Theorem) -> Theorem:
        """What was proved of any independent family E, for the events of the hypothesis."""
        stand_in, hypothesis = self.assumed.conclusion, self.hypothesis
        values = {stand_in.args[1].data: self.body}
        special = kernel.instantiate(kernel.discharge(general, stand_in), values)
        if self.simpler is not None:
            simpler = make("independent", self.over, self.body)
            hypothesis = kernel.rewrite(hypothesis, simpler, self.simpler)
        return kernel.cut(special, hypothesis)

    def template(self, event: Term, context: Context, *, root: bool = False) -> Term:
        if (event, context) not in self.done:
            self.done[event, context] = self._template(event, context, root)
        return self.done[event, context]

    def _template(self, event: Term, context: Context, root: bool) -> Term:
        if not event.args and event.op in CONNECTIVES:
            return event
        whole = event.op not in (*CONNECTIVES, *BIG, "where", "at_least_of")
        if (
            (whole or self.has_gates)
            and not root
            and (found := self.locate(event, context)) is not None
        ):
            return found
        if whole:
            raise context.stuck("an event is not among those assumed independent", event)
        first, *rest = event.args
        if event.op in (*BIG, "at_least_of"):
            index, inner = context.inside(first)
            body = self.template(apply(rest[0], index), inner)
            return make(event.op, first, abstract(body, index), *rest[1:])
        if event.op == "where":
            cases = [context.assuming(first), context.assuming(~first)]
            return make("where", first, *map(self.template, rest, cases))
        return Term(event.op, [self.template(arg, context) for arg in event.args], event.data)

    def locate(self, event: Term, context: Context) -> Term | None:
        """E[i] or its complement, if that is the event."""
        matches = []
        for index in self.candidates(event, context):
            context.budget.spend()
            listed, member = apply(self.body, index), app(self.name, EVENT, index)
            found = result(listed, normal_apart(listed, context))
            if found is not event:
                if found.op not in (laws.DUALS.get(event.op, "where"), "complement"):
                    continue
                other, member = opposite(found), opposite(member)
                if result(other, normal_apart(other, context)) is not event:
                    continue
            matches.append(member)
            if self.body.op in LEAVES and self.patterns[:1] == [self.body.args[0]]:
                break  # a plain family X[i] has each event once
            if not self.outside(index, context):
                break
        else:
            return matches[0] if matches and event.op in LEAVES else None
        return matches[-1]

    def outside(self, index: Term, context: Context) -> bool:
        listed = any(
            make("member", index, part) in context.facts
            or (part.op == "indices" and index in part.args)
            for part in operands(self.over, "union")
        )
        return not listed and context.grounds(make("member", index, self.over)) is None

    def candidates(self, event: Term, context: Context) -> Iterator[Term]:
        seen: set[Term] = set()
        own = indices_in(event)
        solved = (solve(p.args[0], BOUND, index) for index in own for p in self.patterns)
        mapped = (written(linear(apply(body, index))) for index in own for body in self.images)
        for group in (solved, own, reversed(context.scope), mapped, self.listed):
            for index in group:
                if index is not None and not index.loose and index not in seen:
                    seen.add(index)
                    yield index
