"""Find a model's closed form and the hypotheses it needs, and prove the statement."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from senproof import kernel
from senproof.errors import InputError
from senproof.language import Statement, cdf, rel
from senproof.prover import Obligation, Proof, attempt, find_conflict
from senproof.prover.context import Context
from senproof.prover.conversions import normal_apart, normal_real
from senproof.prover.equations import chain, result
from senproof.prover.lemmas import definition
from senproof.prover.propositions import mentions
from senproof.prover.rules import matched
from senproof.prover.tactics.reals import readable
from senproof.terms import (
    BINDERS,
    LIFE,
    ONE,
    REAL,
    TRUE,
    ZERO,
    Term,
    deep_recursion,
    make,
    subterms,
)
from senproof.terms import replace as replace_terms
from senproof.terms.coercion import coerce, describe
from senproof.terms.kinds import is_drbd
from senproof.verdicts.law_formulas import by_laws
from senproof.verdicts.leaves import Leaves
from senproof.verdicts.models import clear_dispatch, finite_ranges, separate_parts
from senproof.verdicts.proving import judge, prove
from senproof.verdicts.record import Record
from senproof.verdicts.typical import ruled_out_by

_DYNAMIC = ("plus", "before", "after", "simultaneous", "wsp", "r_wsp")
_VOTE = (
    "A vote over a generic set has no closed form if its inputs differ, so its probability stays "
    "in the formula. For identical inputs it is the binomial formula."
)


def derive(
    model: Term,
    t: Term | int | Fraction | None = None,
    *,
    name: str = "derived",
    assume: Iterable[object] | Term | None = None,
) -> Record:
    given = None if assume is None else Statement(name, assume, TRUE).assume
    if t is None:
        return _of_quantity(model, given or (), name)
    model = coerce(model, LIFE, "derive: model")
    measure = rel(model, t) if is_drbd(model) else cdf(model, t)
    title = "Reliability" if measure.op == "rel" else "Probability of failure"

    def proved(facts: list[Term], formula: Term) -> Record:
        return replace(_proved(name, title, facts, measure, formula), model=model)

    with deep_recursion():
        facts, formula = _of_leaves(measure) if given is None else _assuming(measure, given)
        # A model that is one leaf gets its integral, if that is proved.
        one_leaf = given is None and formula.op in ("cdf", "rel")
        if one_leaf and mentions(_DYNAMIC, model) and _says_how_spares_age(model):
            with suppress(InputError):
                return proved(*by_laws(measure, finite_ranges(model)))
    return proved(facts, formula)


def _assuming(measure: Term, given: Sequence[Term]) -> tuple[list[Term], Term]:
    """By the laws of the parts. What only speaks of index sets also serves a formula in leaves."""
    model = measure.args[0]
    try:
        return by_laws(measure, [*given, *finite_ranges(model)])
    except InputError:
        if not given or any(part.sort in (LIFE, REAL) for part in subterms(*given)):
            raise
    return _closed_form(measure, [*given, *clear_dispatch(model)])


def _of_quantity(quantity: Term, given: Sequence[Term], name: str) -> Record:
    if not isinstance(quantity, Term) or quantity.sort is not REAL:
        raise TypeError(
            "derive: a model needs an instant t. Without one, give a real such as "
            f"mean_life(model), not {describe(quantity)}"
        )
    with deep_recursion():
        facts, formula = by_laws(quantity, [*given, *finite_ranges(quantity)])
    if quantity.op != "mean_life":
        return _proved(name, "", facts, quantity, formula)
    return replace(_proved(name, "Mean life", facts, quantity, formula), model=quantity.args[0])


def _proved(name: str, title: str, facts: Sequence[Term], left: Term, formula: Term) -> Record:
    notes = [_VOTE] * any(part.op == "at_least_of" for part in subterms(formula))
    found = prove(Statement(name, facts, make("eq", left, formula), title=title, notes=notes))
    if found.verdict != "proved":
        raise InputError(f"derive: the closed form is {found.verdict}\n{found!r}")
    return found


def _of_leaves(measure: Term) -> tuple[list[Term], Term]:
    """In the probabilities of the leaves."""
    model = measure.args[0]
    try:
        return _closed_form(measure, clear_dispatch(model))
    except InputError:
        if separate_parts(model) == clear_dispatch(model):
            raise
        return _closed_form(measure, separate_parts(model))


def _says_how_spares_age(model: Term) -> bool:
    """In wsp(Y, Xa, Xd), a lifetime Xa of its own depends on Y in a way that the model omits."""
    spares = [part.args for part in subterms(model) if part.op in ("wsp", "r_wsp")]
    return all(active.op == "plus" or active is dormant for _, active, dormant in spares)


def _closed_form(measure: Term, ranges_apart: list[Term]) -> tuple[list[Term], Term]:
    model, t = measure.args
    top = make("drbd_event" if measure.op == "rel" else "dft_event", model, t)
    basic = [*finite_ranges(model), *ranges_apart]
    if t.op != "num" and any(part.op in ("n_and", "nr_or") for part in subterms(model)):
        basic.append(make("le", ZERO, t))
    event = attempt(basic, top, lambda context: result(top, normal_apart(top, context)))
    if isinstance(event, Obligation):
        raise InputError(f"derive: no closed form was found, because {event}")
    leaves = Leaves(event, top.op, t)
    proposals: list[Callable[[], list[Term]]] = [leaves.with_own_indices, leaves.interleaved]
    proposals = proposals[::-1] if leaves.share_indices() else proposals
    problem: object = "two gates use the same members of a generic set in different ways"
    for propose in proposals if any(p.sort is LIFE for p in subterms(event)) else [list]:
        assume = _irredundant([*basic, *(proposed := propose())])
        if find_conflict([*assume, *_inhabited(assume), *_used_ranges(model)]) is None:
            if (narrow := ruled_out_by(model, [*basic, *proposed])) is not None:
                problem = (
                    f"inputs of its gates over a generic set share a part. It would have to assume "
                    f"{narrow!r}, which fails for consecutive indices. For a given size, list the "
                    "set, as in index_range(0, 6)"
                )
                continue
            formula = attempt(assume, measure, lambda context: _formula(measure, context))
            if isinstance(formula, Term):
                return assume, readable(_tidied(formula), measure.op)
            problem = formula
    raise InputError(f"derive: no closed form was found, because {problem}")


def _inhabited(facts: Sequence[Term]) -> list[Term]:
    """That each set which is said to be finite has a member."""

    def turned(fact: Term) -> Term:
        if fact.op == "forall":
            return make("forall", fact.args[0], turned(fact.args[1]))
        return make("nonempty", *fact.args) if fact.op == "finite" else TRUE

    return [turned(fact) for fact in facts]


def _used_ranges(model: Term) -> list[Term]:
    """That no gate's range is empty, where it is cut out of another set."""
    ranges = [part.args[0] for part in subterms(model) if part.op in BINDERS]
    cut = [over for over in ranges if over.op in ("set_inter", "set_minus") and not over.loose]
    return [make("nonempty", over) for over in cut]


def _irredundant(facts: Sequence[Term]) -> list[Term]:
    """Without the set conditions that the others imply."""
    kept = list(dict.fromkeys(facts))
    for fact in reversed(kept.copy()):
        parts = list(subterms(fact))
        if all(part.op != "finite" and part.sort is not LIFE for part in parts):
            others = [other for other in kept if other is not fact]
            if isinstance(attempt(others, fact, _grounds_for(fact)), list):
                kept = others
    return kept


def _grounds_for(fact: Term) -> Callable[[Context], object]:
    return lambda context: context.grounds(fact)


def _formula(measure: Term, context: Context) -> Term:
    formula = _tidied(_checked(result(measure, normal_real(measure, context)), context))
    # Over a set that may be empty, a product of zeros may be 1.
    zeros = [p for p in subterms(formula) if p.op == "product" and p.args[1] is ZERO]
    known = [p for p in zeros if not p.loose and _has_a_member(p.args[0], context)]
    return replace_terms(formula, dict.fromkeys(known, ZERO))


def _has_a_member(over: Term, context: Context) -> bool:
    if over.op == "union" and any(_has_a_member(part, context) for part in over.args):
        return True
    first = [make("member", over.args[0], over)] if over.op == "index_range" else []
    return any(context.grounds(goal) is not None for goal in [make("nonempty", over), *first])


def _checked(formula: Term, context: Context) -> Term:
    for part in subterms(formula):
        if part.op == "prob" and part.args[0].op not in ("dft_event", "at_least_of"):
            raise context.stuck("an event does not split into independent parts", part)
    return formula


def _tidied(formula: Term) -> Term:
    """Without the zeros and ones that splitting on a common cause leaves behind."""
    new: dict[Term, Term] = {}
    for part in subterms(formula):
        args = [new[arg] for arg in part.args]
        tidy = Term(part.op, args, part.data)
        if part.op in ("add", "mul") and part.sort is REAL:
            neutral = ZERO if part.op == "add" else ONE
            kept = [arg for arg in args if arg is not neutral] or [neutral]
            tidy = make(part.op, *kept) if kept[1:] else kept[0]
            tidy = ZERO if part.op == "mul" and ZERO in kept else tidy
        elif part.op == "sub" and (args[1] is ZERO or args[0] is args[1]):
            tidy = args[0] if args[1] is ZERO else ZERO
        elif (part.op, *args[1:]) in (("product", ONE), ("total", ZERO)):
            tidy = args[1]
        new[part] = tidy
    return new[formula]


def derive_probability(
    event: Term,
    assume: Sequence[Term],
    *,
    name: str,
    title: str = "",
    notes: Sequence[str] = (),
    assumed: Sequence[str] = (),
    legend: Sequence[tuple[Term, str]] = (),
) -> Record:
    """Prove P(event) = formula from given hypotheses in one pass, for very large formulas."""
    left = make("prob", event)

    def search(context: Context) -> tuple[Statement, Proof]:
        found = normal_real(left, context)
        formula = _checked(result(left, found), context)
        leaves = {p: make("cdf", *p.args[0].args) for p in subterms(formula) if p.op == "prob"}
        shown = replace_terms(formula, leaves)
        unfoldings = [matched(definition("cdf"), leaf) for leaf in leaves.values()]
        found = chain(found, kernel.congruence(formula, shown, *unfoldings))
        statement = Statement(name, assume, make("eq", left, shown), title=title, notes=notes)
        theorem = kernel.discharge(found or kernel.congruence(left, left), *statement.assume)
        words = "Parts with no event in common multiply, and a repeated event is split into its "
        context.remark(words + "two cases. That gives the formula of the statement", TRUE, found)
        return statement, Proof(theorem, context.search.outline)

    outcome = attempt(assume, left, search)
    if isinstance(outcome, Obligation):
        raise InputError(f"no closed form was found, because {outcome.reason}")
    return replace(judge(*outcome), assumed=tuple(assumed), legend=tuple(legend))
