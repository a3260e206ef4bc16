"""Independence of lifetimes that are built from different members of an independent family.

The kernel's rules take a family that is a variable. So each is used on a new family of stand-ins,
for which the lifetimes are put in afterwards.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from senproof import kernel
from senproof.kernel import Theorem, events
from senproof.prover.context import Context
from senproof.prover.conversions import normal, take_branch
from senproof.prover.equations import Equation, left, restore, result, right
from senproof.prover.independence.family import indices_in
from senproof.prover.laws.hypotheses import places
from senproof.prover.lemmas import lemma
from senproof.prover.propositions import eq, given, member
from senproof.prover.rules import assume, instance
from senproof.terms import (
    BINDERS,
    BOUND,
    EVENT,
    LIFE,
    PROP,
    Term,
    abstract,
    app,
    apply,
    make,
    nat,
    replace,
)
from senproof.terms.laws import listed_lifetimes, same_law

NOT_INDEPENDENT = "no hypothesis makes these lifetimes independent"
SHARED = "some lifetimes may share a part, or use one that is not assumed independent"


def positions(count: int) -> Term:
    return make("indices", *map(nat, range(count)))


def dispatch(values: Sequence[Term]) -> Term:
    """The body whose value at 0, 1, … is each of the closed values in turn."""
    body = values[-1]
    for position in reversed(range(len(values) - 1)):
        body = make("where", eq(BOUND, nat(position)), values[position], body)
    return body


def branches(term: Term, context: Context) -> list[Theorem]:
    """Equations that take the branch of each outermost `where` on two numbers."""
    found: dict[Term, Equation] = {}
    pending = [term]
    while pending:
        if (part := pending.pop()) not in found:
            literal = part.op == "where" and all(side.op == "nat" for side in part.args[0].args)
            found[part] = take_branch(part, context) if literal and not part.loose else None
            pending += () if found[part] else part.args
    return list(filter(None, found.values()))


def settled(theorem: Theorem, context: Context) -> Theorem:
    steps = branches(theorem.conclusion, context)
    claim = replace(theorem.conclusion, {left(step): right(step) for step in steps})
    return kernel.rewrite(theorem, claim, *steps) if steps else theorem


@lemma
def for_all_listed(count: int) -> Theorem:
    each = [app("P", PROP, nat(position)) for position in range(count)]
    return kernel.smt(given(each, make("forall", positions(count), app("P", PROP, BOUND))))


def each_position(body: Term, proofs: Sequence[Theorem], context: Context) -> Theorem:
    """A claim about a `dispatch` at all its positions, from that about each of its values."""
    law = instance(for_all_listed(len(proofs)), P=body)
    wanted = zip(proofs, law.conclusion.args[0].args, strict=True)
    return kernel.cut(law, *[kernel.rewrite(p, c, *branches(c, context)) for p, c in wanted])


class StandIns:
    """A new family, for the lifetimes that a body gives on a set."""

    def __init__(self, over: Term, body: Term, context: Context) -> None:
        self.over, self.body, self.context = over, body, context
        self.each = app(context.fresh("W", LIFE).data.name, LIFE, BOUND)
        self.independent = assume(make("independent_lifetimes", over, self.each))
        self.owed: dict[Term, Theorem] = {}  # what is assumed of them, with its proof

    def at(self, index: Term) -> Term:
        return apply(self.each, index)

    def suppose(self, claim: Term, proof: Theorem | None) -> Theorem | None:
        """A claim about the stand-ins, if it is proved of the lifetimes."""
        if proof is not None:
            self.owed[claim] = proof
        return proof and assume(claim)

    def put_in(self, general: Theorem, independence: Callable[[], Theorem]) -> Theorem:
        proofs = {claim: proof for claim, proof in self.owed.items() if claim in general.context}
        if self.independent.conclusion in general.context:
            proofs[self.independent.conclusion] = independence()
        law = kernel.discharge(general, *proofs) if proofs else general
        law = settled(kernel.instantiate(law, {self.each.data: self.body}), self.context)
        return kernel.cut(law, *proofs.values()) if proofs else law


class Listed(StandIns):
    """Stand-ins for some normal lifetimes."""

    def __init__(self, lives: Sequence[Term], context: Context) -> None:
        super().__init__(positions(len(lives)), dispatch(lives), context)
        self.lives = tuple(lives)
        self.names = {life: self.at(nat(position)) for position, life in enumerate(lives)}

    def restored(self, general: Theorem) -> Theorem:
        return self.put_in(general, lambda: independent(self.over, self.body, self.context))


def independent(over: Term, body: Term, context: Context) -> Theorem:
    """The lifetimes, or events, that a body gives on a set are independent. Raises Stuck."""
    claim = make("independent" if body.sort is EVENT else "independent_lifetimes", over, body)
    if claim not in context.proved:
        hypotheses = context.instances("independent_lifetimes", indices_in(claim))
        ways = (partial(_Members(each, context).grouped, claim) for each in hypotheses)
        found = context.search.any_of(ways)
        context.proved[claim] = found or context.give_up(NOT_INDEPENDENT, claim)
    return context.proved[claim]


class _Members(StandIns):
    """The lifetimes of one hypothesis."""

    def __init__(self, hypothesis: Theorem, context: Context) -> None:
        super().__init__(hypothesis.conclusion.args[0], hypothesis.conclusion.args[1], context)
        self.hypothesis = hypothesis
        self.done: dict[tuple[Term, Context], Term | None] = {}

    def grouped(self, claim: Term) -> Theorem:
        (over, body), context = claim.args, self.context
        lives = listed_lifetimes(claim)
        index, inner = (None, context) if lives or not body.loose else context.inside(over)
        parts = lives or [body if index is None else apply(body, index)]
        templates = [self.template(part, inner) for part in parts]
        plain = [each for each in templates if each is not None]
        if len(plain) < len(parts):
            raise context.stuck(NOT_INDEPENDENT, claim)
        template = dispatch(plain) if index is None else abstract(plain[0], index)
        apart = events.apart_for_each(over, template, self.over, self.each.data)
        facts = context.firm_grounds(apart, SHARED)
        general = kernel.grouping(self.independent, over, template, *facts)
        law = kernel.discharge(general, self.independent.conclusion)
        found = kernel.cut(kernel.instantiate(law, {self.each.data: self.body}), self.hypothesis)
        spelled = found.conclusion.args[1]
        if spelled is body:
            return found
        if index is not None:
            same = _same(apply(spelled, index), parts[0], inner)
            return kernel.rewrite(found, claim, kernel.generalise(same, index, over))
        pairs = zip(listed_lifetimes(found.conclusion) or [spelled], parts, strict=True)
        return kernel.rewrite(found, claim, *[_same(a, b, context) for a, b in pairs if a is not b])

    def template(self, term: Term, context: Context) -> Term | None:
        """A lifetime or an event in terms of the stand-ins, if it is built from the members."""
        if (term, context) not in self.done:
            plain = result(term, normal(term, context)) if term.sort is LIFE else term
            self.done[term, context] = self._template(plain, context)
        return self.done[term, context]

    def _template(self, term: Term, context: Context) -> Term | None:
        if term.sort not in (LIFE, EVENT):
            return term
        if term.sort is LIFE and (index := self.position(term, context)) is not None:
            return self.at(index)
        if term.op in ("var", "app"):
            return None
        if term.op in BINDERS:
            index, inner = context.inside(term.args[0])
            body = self.template(apply(term.args[1], index), inner)
            rest = term.args[2:]
            return (
                None if body is None else make(term.op, term.args[0], abstract(body, index), *rest)
            )
        contexts = [context] * len(term.args)
        if term.op == "where":
            contexts[1:] = context.assuming(term.args[0]), context.assuming(~term.args[0])
        args = [arg for arg in map(self.template, term.args, contexts) if arg is not None]
        return Term(term.op, args, term.data) if len(args) == len(term.args) else None

    def position(self, life: Term, context: Context) -> Term | None:
        if self.body.op == "app" and life.op == "app" and self.body.args[0] is BOUND:
            return life.args[0] if life.data == self.body.data else None
        lives = listed_lifetimes(self.hypothesis.conclusion)
        members = {nat(position): each for position, each in enumerate(lives)} or {
            index: apply(self.body, index) for index in places(self.over, self.body, life, context)
        }
        found = [i for i, each in members.items() if result(each, normal(each, context)) is life]
        inside = [i for i in found if not found[1:] or context.try_show(member(i, self.over))]
        return next(iter(inside), None)


def _same(a: Term, b: Term, context: Context) -> Theorem:
    steps = [normal(side, context) for side in (a, b)]
    first, second = map(result, (a, b), steps)
    middle = None if first is second else context.show(eq(first, second), "two gates may differ")
    return restore(middle, eq(a, b), *steps)


def exchanged(event: Term, others: Mapping[Term, Theorem], context: Context) -> Theorem:
    """P(event) = P(event with other lifetimes), from `same_law` for each. Raises Stuck."""
    family = Listed(list(others), context)
    lives = [law.conclusion.args[0].args[1].args[0] for law in others.values()]
    second = independent(family.over, dispatch(lives), context)
    alike = each_position(same_law(family.body, dispatch(lives)), list(others.values()), context)
    claim = make("forall", family.over, same_law(family.each, dispatch(lives)))
    family.owed[claim] = alike
    general = kernel.exchange(
        family.independent, second, assume(claim), replace(event, family.names)
    )
    return family.restored(general)
