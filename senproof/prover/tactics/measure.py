"""Tactics for relations between probabilities, apart from comparing their normal forms."""

from collections.abc import Callable, Iterator

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.context import Context
from senproof.prover.conversions import normal_real
from senproof.prover.equations import Equation, chain, converted, in_relation, result
from senproof.prover.facts.gates import depends_on_order
from senproof.prover.facts.probabilities import relations
from senproof.prover.independence.family import indices_in
from senproof.prover.lemmas import definition
from senproof.prover.lemmas import measure_lemmas as laws
from senproof.prover.measure.additivity import by_additivity
from senproof.prover.measure.envelopes import static_form
from senproof.prover.measure.monomials import Expander, linearly
from senproof.prover.measure.readings import exactly, reading
from senproof.prover.notation import prob
from senproof.prover.polynomials import atoms
from senproof.prover.propositions import bodies, eq, has_probabilities, operands_of
from senproof.prover.rules import matched, put_back, stand_ins
from senproof.prover.tactics.logic import in_small_models
from senproof.prover.tactics.pointwise import equal_events, inclusion
from senproof.prover.tactics.reals import compare_reals
from senproof.terms import FOLDS, REAL, TRUE, Term, make, replace, subterms

_PROBABILITIES = ("prob", "cdf", "rel")
_NOT_LINEAR = "it does not follow linearly from how the events overlap"


def in_doubt(goal: Term, context: Context) -> None:
    """The tactics after this one are dear, so it is time to ask whether the goal is true."""
    context.search.suspect(context.stuck("the claim does not follow", goal))
    in_small_models(goal, context)


def of_any_lifetimes(goal: Term, context: Context) -> Theorem | None:
    """A law of the temporal gates that holds whatever the generic gates among their inputs are."""
    gates = [part for part in subterms(goal) if part.op in (*FOLDS, "vote") and not part.loose]
    if not gates or not depends_on_order(goal):
        return None
    names = stand_ins(gates, [goal, *context.facts])
    found = by_additivity(replace(goal, names), [], context)
    return put_back(found or context.give_up(_NOT_LINEAR, goal), names)


def by_inclusion(goal: Term, context: Context) -> Theorem | None:
    if any(side.op not in _PROBABILITIES for side in goal.args):
        return None
    small, large = [event for event in map(reading, goal.args) if event is not None]
    inside = inclusion(small, large, context)
    if inside is None:
        raise context.stuck("the event on the left is not shown to lie inside the other", goal)
    proof = laws.monotone(inside)
    words = "With the gates unfolded, z3 shows that the event on the left lies inside the other"
    context.remark(f"{words}, so it is no likelier", TRUE, inside)
    named = [matched(definition(side.op), side) for side in goal.args if side.op != "prob"]
    return kernel.rewrite(proof, goal, *named) if named else proof


def by_exclusive_cases(goal: Term, context: Context) -> Theorem | None:
    """A probability is a sum, by questions that are too hard for the quick search for cells."""
    for probability, total in (goal.args, goal.args[::-1]):
        if (
            probability.op not in _PROBABILITIES
            or total.op != "total"
            or not depends_on_order(total)
        ):
            continue
        whole, cases = reading(probability), reading(total)
        if whole is None or cases is None:
            continue
        same = equal_events(eq(whole, cases), context)
        facts = [exactly(side, context) for side in goal.args]
        return linearly(goal, kernel.congruence(prob(whole), prob(cases), same), *facts)
    return None


def _hypotheses(goal: Term, context: Context) -> list[Theorem]:
    found = [fact for claim, fact in context.facts.items() if any(True for _ in operands_of(claim))]
    for op in ("eq", "le", "not"):
        quantified = [body for f in context.facts if f.op == "forall" for body in bodies(f)]
        if any(body.op == op and list(operands_of(body)) for body in quantified):
            found += context.instances(op, indices_in(goal))
    found += _summed(goal, context)
    return list(
        {fact.conclusion: fact for fact in found if list(operands_of(fact.conclusion))}.values()
    )


def _summed(goal: Term, context: Context) -> Iterator[Theorem]:
    """Each sum of the goal whose terms a hypothesis equates with others, as the sum of those."""
    sums = [atom for atom in atoms(*operands_of(goal)) if atom.op == "total"]
    for claim, fact in context.facts.items():
        if claim.op == "forall" and claim.args[1].op == "eq" and claim.args[1].args[0].sort is REAL:
            a, b = (make("total", claim.args[0], side) for side in claim.args[1].args)
            if a in sums or b in sums:
                yield kernel.congruence(a, b, fact)


def additivity_first(goal: Term, context: Context) -> Theorem | None:
    """With numbers for independent parts, closed forms are the likelier way, and this waits."""
    return None if _has_numbers(context) else additivity(goal, context)


def additivity_later(goal: Term, context: Context) -> Theorem | None:
    return additivity(goal, context) if _has_numbers(context) else None


def _has_numbers(context: Context) -> bool:
    return context.has_independence and has_probabilities(*context.facts)


def additivity_in_normal_form(goal: Term, context: Context) -> Theorem:
    return additivity(goal, context, normal=True)


def additivity(goal: Term, context: Context, *, normal: bool = False) -> Theorem:
    """By additivity: as the goal stands and multiplied out, or else in normal form."""
    expand, hypotheses = Expander(), _hypotheses(goal, context)

    def in_normal_form(term: Term) -> Equation:
        step = normal_real(term, context)
        return chain(step, expand(result(term, step)))

    tried = set()
    forms: list[Callable[[Term], Equation]] = [lambda _: None, expand]
    for convert in [in_normal_form] if normal else forms:
        for facts in ([], hypotheses):
            changed, equations = in_relation(goal, convert)
            given = [converted(fact, convert) for fact in facts]
            if (key := (changed, *[fact.conclusion for fact in given])) not in tried:
                tried.add(key)
                if (found := by_additivity(changed, given, context)) is not None:
                    return found if changed is goal else kernel.rewrite(found, goal, *equations)
    if None in expand.values.values():
        context.budget.cut_off(f"monomials to multiply out, beyond {expand.most}")
    raise context.stuck(_NOT_LINEAR, goal)


def without_temporal_gates(goal: Term, context: Context) -> Theorem | None:
    if not depends_on_order(goal):
        return None

    def convert(term: Term) -> Equation:
        step = normal_real(term, context)
        static = static_form(result(term, step), context)
        return static and chain(step, static)

    changed, equations = in_relation(goal, convert)
    if changed is goal:
        return None
    with context.quietly():
        found = compare_reals(changed, context)
    words = "Whether these temporal gates have failed does not depend on the order of failures"
    context.remark(f"{words}, so the claim is", changed, found)
    return kernel.rewrite(found, goal, *equations)


def with_stated_events(goal: Term, context: Context) -> Theorem | None:
    """With facts about the events as they are stated, which their closed forms hide."""
    if not context.has_independence:
        return None
    stated = [atom for atom in atoms(*operands_of(goal)) if atom.op in _PROBABILITIES]
    forms = [atoms(result(atom, normal_real(atom, context))) for atom in stated]
    if all([part.op for part in form] == ["prob"] for form in forms):
        return None
    facts = [
        converted(f, lambda side: normal_real(side, context)) for f in relations(stated, context)
    ]
    return compare_reals(goal, context.knowing(facts)) if facts else None
