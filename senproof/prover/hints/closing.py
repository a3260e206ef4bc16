"""Close a goal from the steps that hints have given, taking them as they stand where possible.

The automatic prover takes every term apart. That would do a lemma's work again, and may lose the
very shape that the lemma speaks of, so it comes last.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.budget import MAX_EFFORT
from senproof.prover.cores import needed
from senproof.prover.hints.guide import BRIEF, LONG, Guide
from senproof.prover.hints.matching import ARITHMETIC
from senproof.prover.hints.premises import Premises
from senproof.prover.hints.sites import multiplies
from senproof.prover.hints.spelling import as_spelled
from senproof.prover.hints.stops import Failed
from senproof.prover.propositions import is_nonlinear, topics
from senproof.prover.rules import put_back, stand_ins
from senproof.terms import BINDERS, INDEX, PROP, REAL, Term, apply, make, replace, subterms
from senproof.walks import pre_order

MAX_REWRITES = 8

_CONNECTIVES = ("and", "or", "not", "implies", "where", "eq")


def close(claim: Term, premises: Premises, guide: Guide, effort: int = MAX_EFFORT) -> Theorem:
    """Raises Failed, with the place where the automatic prover stopped on the claim as it is."""
    found = _at_face_value(claim, premises, guide) if premises.steps else None
    found = found or _by_rewriting(claim, premises, guide, min(effort, LONG))
    return found or guide.prove(claim, premises, effort)


def _opaque(claims: Sequence[Term], *, products: bool) -> list[Term]:
    """What is left of propositions below their connectives and their arithmetic."""

    def is_open(part: Term) -> bool:
        if part.sort is not PROP:
            return part.op in ARITHMETIC and not (products and multiplies(part))
        last = part.args[-1].sort if part.args else PROP
        compares = part.op in ("eq", "le") and last is REAL
        return compares or (part.op in _CONNECTIVES and last is PROP)

    def stays(part: Term) -> bool:
        on_indices = part.sort is PROP and part.op not in BINDERS and topics(part) <= {"nonempty"}
        return on_indices or part.op in ("var", "num", "to_real")

    parts = pre_order(claims, lambda part: part.args if is_open(part) else ())
    return [part for part in parts if not is_open(part) and not stays(part)]


def linearly(claim: Term, premises: Premises) -> Theorem | None:
    """By logic and linear arithmetic, with a variable for everything else."""
    facts = premises.facts
    if claim in facts:
        return facts[claim]
    names = stand_ins(_opaque([claim, *facts], products=True), [claim, *facts])
    goal, *plain = [replace(each, names) for each in (claim, *facts)]
    core = needed(plain, goal, thorough=False)
    if core is None:
        return None
    law = kernel.smt(make("implies", make("and", *[plain[n] for n in core]), goal))
    return kernel.cut(put_back(law, names), *[list(facts.values())[n] for n in core])


def _at_face_value(claim: Term, premises: Premises, guide: Guide) -> Theorem | None:
    """Linearly, or else as polynomials in the probabilities, sums and powers."""
    if (found := linearly(claim, premises)) is not None:
        return found
    facts = {c: f for c, f in premises.facts.items() if _is_arithmetic(c)}
    hidden = _opaque([claim, *facts], products=False)
    if not hidden or not _is_arithmetic(claim) or not any(map(is_nonlinear, (claim, *facts))):
        return None
    if not set(_opaque([claim], products=False)) <= set(_opaque(list(facts), products=False)):
        return None
    names = stand_ins(hidden, [claim, *facts])
    plain = {replace(each, names): fact for each, fact in facts.items()}
    with suppress(Failed):
        theorem = guide.from_terms(replace(claim, names), list(plain), BRIEF)
        used = [each for each in plain if each in theorem.context]
        law = put_back(kernel.discharge(theorem, *used), names)
        return kernel.cut(law, *[plain[each] for each in used])
    return None


def _is_arithmetic(claim: Term) -> bool:
    return all(part.sort is not PROP for part in _opaque([claim], products=False))


def _by_rewriting(claim: Term, premises: Premises, guide: Guide, effort: int) -> Theorem | None:
    """Put the right side of each step that is an equation in place of its left side."""

    def rewritten(goal: Term, rest: Premises, room: int) -> Theorem:
        rule = next(_equations(goal, rest, guide), None) if room else None
        if rule is None:
            return _at_face_value(goal, rest, guide) or guide.prove(goal, rest, effort)
        equation, old, new = rule
        onward = partial(rewritten, rest=rest.rewritten(equation, old, new), room=room - 1)
        return kernel.rewrite(as_spelled(replace(goal, {old: new}), onward), goal, equation)

    with suppress(Failed):
        if any(_equations(claim, premises, guide)):
            return rewritten(claim, premises, MAX_REWRITES)
    return None


def _equations(
    claim: Term, premises: Premises, guide: Guide
) -> Iterator[tuple[Theorem, Term, Term]]:
    """The steps that change the claim, each with the side that goes and the one that comes."""
    present = {part: None for part in subterms(claim) if not part.loose}
    for step in premises.steps:
        match step.conclusion:
            case Term("eq", (a, b)):
                for old, new in [(a, b)] if a.sort in (REAL, INDEX) else [(a, b), (b, a)]:
                    if old in present and _is_replaceable(old, new):
                        yield step, old, new
            case Term("forall", (over, Term("eq"))):
                for fold in present:
                    if fold.op in BINDERS and fold.args[0] is over and fold is not claim:
                        yield from _in_the_body(fold, step, guide)


def _is_replaceable(old: Term, new: Term) -> bool:
    plain = old.op in (*ARITHMETIC, "var", "nat", "num") or not old.args
    return not plain and all(part is not old for part in subterms(new))


def _in_the_body(fold: Term, step: Theorem, guide: Guide) -> Iterator[tuple[Theorem, Term, Term]]:
    over, body, *rest = fold.args
    old, new = step.conclusion.args[1].args
    if _is_replaceable(old, new) and any(part is old for part in subterms(body)):
        index = guide.fresh("ijk", INDEX)
        each = kernel.specialise(step, kernel.assume(make("member", index, over)))
        before = apply(body, index)
        after = replace(before, {apply(old, index): apply(new, index)})
        bodies = kernel.generalise(kernel.congruence(before, after, each), index, over)
        changed = make(fold.op, over, bodies.conclusion.args[1].args[1], *rest)
        if changed is not fold:
            yield kernel.congruence(fold, changed, bodies), fold, changed
