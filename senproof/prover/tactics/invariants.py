"""Induction along a recurrence, on an invariant that may say more than the claim.

The guesses are that each sequence lies between 0 and 1, and that what is assumed of its first
member stays true. As in Houdini, those that a step loses are dropped until the rest all last.
"""

from collections.abc import Iterator, Sequence

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.conditions import applied, holds
from senproof.prover.connectives import by_logic, supposed
from senproof.prover.context import Context
from senproof.prover.lemmas import by_cases
from senproof.prover.lemmas.induction import by_naturals
from senproof.prover.notation import NOUGHT, span
from senproof.prover.propositions import conjuncts, eq, given, le, member
from senproof.prover.tactics.induction import induct
from senproof.terms import INDEX, ONE, REAL, ZERO, Term, abstract, apply, make, replace, subterms


def by_invariant(claim: Term, context: Context) -> Theorem | None:
    """A claim about members of sequences, or one whose parts need one another in an induction."""
    parts = conjuncts(claim)
    if claim.op == "forall":
        index, inner = context.inside(claim.args[0])
        found = by_invariant(apply(claim.args[1], index), inner)
        return found and kernel.generalise(found, index, claim.args[0])
    if any(part.op == "forall" for part in parts):
        return _in_parts(claim, context)
    for index, start in (walks := list(_walks(claim, context))):
        guesses = [g for g in _guesses(index, start, context) if g not in parts]
        for more in [[], *filter(None, [guesses])]:
            if found := _along(index, start, parts, more, context):
                context.remark(
                    f"By induction on {index!r}, the invariant is", found.conclusion, found
                )
                return by_logic(claim, found)
    found = induct(claim, context, lambda g, inner: inner.solve(g)) if claim.op == "and" else None
    if walks and not found:
        raise context.stuck("neither the claim nor a guess beside it lasts through a step", claim)
    return found


def _maybe(claim: Term, context: Context) -> Theorem | None:
    with context.aside():
        return context.solve(claim)
    return None


def _in_parts(claim: Term, context: Context) -> Theorem | None:
    """A conjunction: as one claim if all parts speak of the members of one set, else one by one."""
    over = claim.args[0].args[:1]
    if all(part.op == "forall" and part.args[:1] == over for part in claim.args):
        index, inner = context.inside(over[0])
        bodies = [apply(part.args[1], index) for part in claim.args]
        if not (found := by_invariant(make("and", *bodies), inner)):
            return None
        each = [kernel.generalise(by_logic(body, found), index, over[0]) for body in bodies]
        return by_logic(claim, *each)
    proofs: list[Theorem] = []
    for part in claim.args:
        known = context.knowing(proofs)
        if not (found := _maybe(part, known) or by_invariant(part, known)):
            return None
        proofs.append(found)
    return by_logic(claim, *proofs)


def _members(*terms: Term) -> list[Term]:
    return [part for part in subterms(*terms) if part.op == "app"]


def _recurrences(context: Context) -> list[Term]:
    """The hypotheses under ∀ that have two members of one family."""
    inside = {fact: [m.data for m in _members(fact) if m.args[0].loose] for fact in context.facts}
    return [f for f, names in inside.items() if f.op == "forall" and len(set(names)) < len(names)]


def _walks(claim: Term, context: Context) -> Iterator[tuple[Term, Term]]:
    """Each variable of the claim that counts steps, with each value from which it may start."""
    rules = _recurrences(context)
    names = {each.data for each in _members(*rules)}

    def subscripts(*terms: Term) -> list[Term]:
        return [m.args[0] for m in _members(*terms) if m.data in names and not m.args[0].loose]

    for index in subterms(*subscripts(claim), *[rule.args[0] for rule in rules]):
        if index.op == "var" and index.sort is INDEX and index.data in claim.free:
            starts = [*subscripts(claim, *context.facts), NOUGHT, *_lower_bounds(index, context)]
            for start in dict.fromkeys(starts):
                if index.data not in start.free and holds(le(start, index), context):
                    yield index, start


def _lower_bounds(index: Term, context: Context) -> Iterator[Term]:
    for fact in context.facts:
        match fact:
            case Term("le", (low, high)) | Term("member", (high, Term("index_range", (low, _)))):
                yield from [low] * (high is index)


def _guesses(index: Term, start: Term, context: Context) -> list[Term]:
    families = [each.data for each in _members(*_recurrences(context))]
    now = {Term("app", [start], name): Term("app", [index], name) for name in families}
    first = [fact for fact in context.facts if fact.op != "forall" and index.data not in fact.free]
    kept = [replace(part, now) for fact in first for part in conjuncts(fact)]
    bounds = [b for x in now.values() if x.sort is REAL for b in (le(ZERO, x), le(x, ONE))]
    return [guess for guess in dict.fromkeys([*bounds, *kept]) if index.data in guess.free]


def _along(
    index: Term, start: Term, parts: Sequence[Term], guesses: list[Term], context: Context
) -> Theorem | None:
    """The parts, and the guesses that last, for every index from `start` on."""
    previous = context.unused("l", INDEX)
    under_way = context.assuming(member(previous, span(NOUGHT, index)), previous)
    under_way = under_way.assuming(le(start, previous))

    def at(claim: Term, place: Term) -> Term:
        return apply(abstract(claim, index), place)

    def lasting(claims: list[Term], place: Term, known: Context) -> dict[Term, Theorem]:
        """The claims that hold at a place; none, unless all the parts do."""
        proofs: dict[Term, Theorem] = {}
        for claim in claims:
            if found := _maybe(at(claim, place), known):
                proofs[claim] = found
            elif claim in parts:
                return {}
        return proofs

    first = lasting([*parts, *guesses], start, context)
    steps, kept = first, list[Term]()
    while steps and list(steps) != kept:
        kept = list(steps)
        before = at(make("and", *kept), previous)
        steps = lasting(kept, previous + 1, supposed([before], under_way))
    if not steps:
        return None
    invariant = make("and", *kept)
    begun = by_logic(at(invariant, start), *[first[claim] for claim in kept])

    def at_the_start(goal: Term, *facts: Theorem) -> Theorem:
        (reached,) = goal.args[0].args
        there = kernel.smt(eq(start, reached.args[1]), kernel.assume(reached), *facts)
        return kernel.discharge(kernel.rewrite(begun, goal.args[1], there), reached)

    def step(goal: Term, earlier: Theorem) -> Theorem:
        passed = le(start, previous)
        onward = kernel.discharge(by_logic(goal.args[1], *steps.values()), before)
        later = by_logic(goal, onward, earlier, kernel.assume(passed))
        return by_cases(passed, later, at_the_start(goal, kernel.assume(~passed)))

    found = by_naturals(given([le(start, index)], invariant), index, at_the_start, step, previous)
    return applied(found, context)
