"""The ways to a relation between probabilities, apart from comparing their normal forms."""

from collections.abc import Callable, Iterator

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.context import Context, bodies
from senproof.prover.equations import compare_reals
from senproof.prover.event_lemmas import prob
from senproof.prover.family import indices_in
from senproof.prover.folds import depends_on_order
from senproof.prover.lemmas import definition, eq
from senproof.prover.measure import laws
from senproof.prover.measure.additivity import by_additivity
from senproof.prover.measure.envelopes import static_form
from senproof.prover.measure.monomials import Expander, converted, linearly, sides, with_sides
from senproof.prover.measure.readings import exactly, reading
from senproof.prover.pointwise import equal_events, inclusion
from senproof.prover.polynomials import atoms
from senproof.prover.reals import normal_real
from senproof.prover.relations import hints
from senproof.prover.tactics import Equation, chain, matched, put_back, result, stand_ins
from senproof.terms import FOLDS, REAL, TRUE, Term, make, replace, subterms

CHANCES = ("prob", "cdf", "rel")


def at_first(goal: Term, context: Context) -> Theorem | None:
    """A relation that holds of the events as stated, whatever closed forms they have."""
    plain = goal.op == "le" and all(side.op in CHANCES for side in goal.args)
    return (
        (_by_inclusion(goal, context) if plain else None)
        or _of_any_lifetimes(goal, context)
        or _in_some_form(goal, context, normal=False)
        or _by_exclusive_cases(goal, context)
    )


def _of_any_lifetimes(goal: Term, context: Context) -> Theorem | None:
    """A law of the temporal gates that holds whatever the generic gates among their inputs are."""
    gates = [part for part in subterms(goal) if part.op in (*FOLDS, "vote") and not part.loose]
    if not gates or not depends_on_order(goal):
        return None
    names = stand_ins(gates, [goal, *context.facts])
    found = by_additivity(replace(goal, names), [], context)
    return found and put_back(found, names)


def _by_inclusion(goal: Term, context: Context) -> Theorem | None:
    small, large = [event for event in map(reading, goal.args) if event is not None]
    inside = inclusion(small, large, context)
    if inside is None:
        return None
    proof = laws.monotone(inside)
    words = "With the gates unfolded, z3 shows that the event on the left lies inside the other"
    context.remark(f"{words}, so it is no likelier", TRUE, inside)
    named = [matched(definition(side.op), side) for side in goal.args if side.op != "prob"]
    return kernel.rewrite(proof, goal, *named) if named else proof


def _by_exclusive_cases(goal: Term, context: Context) -> Theorem | None:
    """A probability is a sum, by questions that are too hard for the quick search for cells."""
    for chance, total in (goal.args, goal.args[::-1]) if goal.op == "eq" else ():
        if chance.op not in CHANCES or total.op != "total" or not depends_on_order(total):
            continue
        whole, cases = reading(chance), reading(total)
        if whole is None or cases is None:
            continue
        with context.attempt.aside():
            same = equal_events(eq(whole, cases), context)
            facts = [exactly(side, context) for side in goal.args]
            return linearly(goal, kernel.congruence(prob(whole), prob(cases), same), *facts)
    return None


def at_last(goal: Term, context: Context) -> Theorem | None:
    """A relation that the normal forms did not settle."""
    return (
        _in_some_form(goal, context, normal=True)
        or _without_temporal_gates(goal, context)
        or _with_hints(goal, context)
    )


def _hypotheses(goal: Term, context: Context) -> list[Theorem]:
    found = [fact for claim, fact in context.facts.items() if any(True for _ in sides(claim))]
    for op in ("eq", "le", "not"):
        quantified = [body for f in context.facts if f.op == "forall" for body in bodies(f)]
        if any(body.op == op and list(sides(body)) for body in quantified):
            found += context.instances(op, indices_in(goal)[:8])
    found += _summed(goal, context)
    return list({fact.conclusion: fact for fact in found if list(sides(fact.conclusion))}.values())


def _summed(goal: Term, context: Context) -> Iterator[Theorem]:
    """Each sum of the goal whose terms a hypothesis equates with others, as the sum of those."""
    sums = [atom for atom in atoms(*sides(goal)) if atom.op == "total"]
    for claim, fact in context.facts.items():
        if claim.op == "forall" and claim.args[1].op == "eq" and claim.args[1].args[0].sort is REAL:
            a, b = (make("total", claim.args[0], side) for side in claim.args[1].args)
            if a in sums or b in sums:
                yield kernel.congruence(a, b, fact)


def _in_some_form(goal: Term, context: Context, *, normal: bool) -> Theorem | None:
    """By additivity: as the goal stands and multiplied out, or else in normal form."""
    expand, hypotheses = Expander(), _hypotheses(goal, context)

    def in_normal_form(term: Term) -> Equation:
        step = normal_real(term, context)
        return chain(step, expand(result(term, step)))

    tried = set()
    forms: list[Callable[[Term], Equation]] = [lambda _: None, expand]
    for convert in [in_normal_form] if normal else forms:
        for facts in ([], hypotheses):
            changed, equations = with_sides(goal, convert)
            given = [converted(fact, convert) for fact in facts]
            if (key := (changed, *[fact.conclusion for fact in given])) not in tried:
                tried.add(key)
                if (found := by_additivity(changed, given, context)) is not None:
                    return found if changed is goal else kernel.rewrite(found, goal, *equations)
    return None


def _without_temporal_gates(goal: Term, context: Context) -> Theorem | None:
    if not depends_on_order(goal):
        return None

    def convert(term: Term) -> Equation:
        step = normal_real(term, context)
        static = static_form(result(term, step), context)
        return static and chain(step, static)

    changed, equations = with_sides(goal, convert)
    if changed is goal:
        return None
    found = _compared(changed, context)
    if found is not None:
        words = "Whether these temporal gates have failed does not depend on the order of failures"
        context.remark(f"{words}, so the claim is", changed, found)
    return found and kernel.rewrite(found, goal, *equations)


def _with_hints(goal: Term, context: Context) -> Theorem | None:
    """With facts about the events as they are stated, which their closed forms hide."""
    if not context.has_independence:
        return None
    stated = [atom for atom in atoms(*sides(goal)) if atom.op in CHANCES]
    forms = [atoms(result(atom, normal_real(atom, context))) for atom in stated]
    if all([part.op for part in form] == ["prob"] for form in forms):
        return None
    facts = [converted(f, lambda side: normal_real(side, context)) for f in hints(stated, context)]
    return _compared(goal, context.knowing(facts)) if facts else None


def _compared(goal: Term, context: Context) -> Theorem | None:
    with context.attempt.aside():
        return compare_reals(goal, context)
    return None
