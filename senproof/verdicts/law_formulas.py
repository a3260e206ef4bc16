"""Find the integral or the closed form that the laws of a model's parts give it.

Nothing here is trusted: the hypotheses are shown to the user, and the formula is proved afterwards.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial

from senproof.errors import InputError
from senproof.kernel import KernelError
from senproof.kernel.events import support
from senproof.prover import Obligation, attempt
from senproof.prover.arithmetic.algebra import added, multiplied
from senproof.prover.context import Context
from senproof.prover.equations import result
from senproof.prover.laws.cases import Undecided, in_case, known
from senproof.prover.laws.closed_forms import identity, in_full
from senproof.prover.laws.families import NOT_INDEPENDENT, SHARED
from senproof.prover.laws.parts import Evaluation
from senproof.prover.laws.probabilities import ATOM, NEGATIVE
from senproof.prover.polynomials import size
from senproof.prover.propositions import le, lt, mentions, topics
from senproof.prover.tactics.reals import readable
from senproof.prover.trace import Stuck
from senproof.terms import BOUND, LIFE, ONE, REAL, ZERO, Term, app, laws, make, subterms

MAX_ADDED = 40  # hypotheses
MAX_WHERES = 2  # one inside the other. In further cases, two rates are assumed to differ
MAX_EXPANDED = 200  # terms. A larger formula keeps the shape of the model

_ANY_PART = Evaluation(any_part=True)


class _Needs(Exception):
    """The arguments are further hypotheses."""


def by_laws(quantity: Term, given: Sequence[Term]) -> tuple[list[Term], Term]:
    """The hypotheses, and the formula that they give the quantity. Raises InputError."""
    assume = list(dict.fromkeys(given))
    while len(assume) <= len(given) + MAX_ADDED:
        try:
            formula = attempt(assume, quantity, partial(_formula, quantity))
        except _Needs as needs:
            if not (new := [fact for fact in dict.fromkeys(needs.args) if fact not in assume]):
                problem = f"it does not follow that {needs.args[0]!r}"
                raise InputError(f"derive: no formula was found, because {problem}") from None
            assume += new
            continue
        if isinstance(formula, Obligation):
            raise InputError(f"derive: no formula was found, because {formula}")
        return _needed(assume, given), formula
    raise InputError(f"derive: a formula would need more than {MAX_ADDED} further hypotheses")


def _needed(assume: list[Term], given: Sequence[Term]) -> list[Term]:
    """Without the added signs of rates that the later ones imply."""
    for fact in [each for each in assume if each not in given and topics(each) == {"real"}]:
        others = [each for each in assume if each is not fact]
        if isinstance(attempt(others, fact, partial(Context.grounds, goal=fact)), list):
            assume = others
    return assume


def _formula(quantity: Term, context: Context, room: int = MAX_WHERES) -> Term:
    try:
        value = result(quantity, _ANY_PART(quantity, context))
        stops = [note for note in context.search.trail if isinstance(note, Stuck)]
        if needs := [fact for stop in stops for fact in _remedies(stop, quantity)]:
            raise _Needs(*needs)
        left = [p for p in subterms(value) if p.op == "mean_life" or _is_open(p)]
        if left or value is quantity:
            reason = "a mean life or a race is known only for exponential parts"
            timed = not mentions(("mean_life", "fails"), quantity)
            reason = (
                "the law of a gate does not follow from those of its parts" if timed else reason
            )
            raise stops[0] if stops else context.stuck(reason, (left or [value])[0])
        return _shortest(value, context)
    except Undecided as undecided:
        condition = undecided.condition
    stated = condition in list(subterms(quantity))
    if not stated and condition.op == "le":
        raise _Needs(condition)
    if not stated and known(le(ZERO, condition.args[0]), context):
        raise _Needs(lt(ZERO, condition.args[0]))
    if not stated and not room:
        raise _Needs(~condition)
    cases = [_formula(quantity, in_case(c, context), room - 1) for c in (condition, ~condition)]
    gap = condition.args[0]
    shown = make("eq", *gap.args) if not stated and gap.op == "sub" else condition
    with suppress(Undecided), context.aside():
        if identity(
            cases[0], cases[1], in_case(condition, context)
        ):  # the usual formula covers both
            return cases[1]
    return make("where", shown, *cases)


def _is_open(part: Term) -> bool:
    """Whether a probability is that of a gate, which a vote over a generic set may be."""
    if part.op == "cdf":
        return part.args[0].op not in ("var", "app")
    return part.op == "prob" and part.args[0].op != "at_least_of"


def _remedies(stop: Stuck, quantity: Term) -> Iterator[Term]:
    if stop.reason in (NEGATIVE, ATOM, SHARED):
        yield stop.context.generalised(stop.goal)
    elif stop.reason == NOT_INDEPENDENT:
        parts = [p for p in subterms(quantity) if p.sort is LIFE and p.op in ("var", "app")]
        models = [p.args[0] for p in subterms(quantity) if p.op in ("cdf", "rel", "mean_life")]
        if parts[1:] and not any(part.loose for part in parts):
            yield laws.independent_lifetimes(sorted(parts, key=repr))
        elif len(families := {part.data for part in parts}) == 1 and len(models) == 1:
            (family,) = families
            try:
                over = support(models[0], family)
            except KernelError:
                return
            yield make("independent_lifetimes", over, app(family.name, LIFE, BOUND))


def _shortest(value: Term, context: Context) -> Term:
    """Expanded as a whole, or else term by term or factor by factor."""

    def in_parts(term: Term) -> Term:
        timed = mentions(("exp", "cdf"), term)
        large = timed and term.op in ("add", "sub", "mul") and size(term) > MAX_EXPANDED
        if large or (not timed and term.op in ("add", "sub")):
            return Term(term.op, map(in_parts, term.args))
        return in_full(term, context)

    forms = [in_parts(value), *[in_full(value, context)] * (size(value) <= MAX_EXPANDED)]
    return min(
        (_tidied(readable(form, "cdf")) for form in reversed(forms)), key=lambda f: len(repr(f))
    )


def _tidied(formula: Term) -> Term:
    """With quotients for reciprocals, and one integral for a sum of those over one part."""
    new: dict[Term, Term] = {}
    for part in subterms(formula):
        tidy = Term(part.op, [new[arg] for arg in part.args], part.data)
        if tidy.op == "mul" and tidy.sort is REAL:
            tidy = _as_quotient(tidy.args)
        elif tidy.op in ("add", "sub") and tidy.sort is REAL:
            tidy = _gathered(tidy)
        new[part] = tidy
    return new[formula]


def _as_quotient(factors: Sequence[Term]) -> Term:
    below = [each.args[1] for each in factors if each.op == "div" and each.args[0] is ONE]
    above = [each for each in factors if each.op != "div" or each.args[0] is not ONE]
    return make("div", multiplied(above), multiplied(below)) if below else multiplied(above)


def _signed(term: Term, positive: bool = True) -> list[tuple[Term, bool]]:
    if term.op not in ("add", "sub"):
        factor = term.args[0] if term.op in ("mul", "div") else ONE
        if factor.op == "sub" and factor.args[0] is ZERO:
            rest = [factor.args[1], *term.args[1:]]
            rest = rest[1:] if term.op == "mul" and rest[0] is ONE else rest
            return _signed(Term(term.op, rest) if rest[1:] else rest[0], not positive)
        if term.op == "mul" and factor.op == "div" and not (top := _signed(factor))[0][1]:
            return [(multiplied([top[0][0], *term.args[1:]]), not positive)]
        return [] if term is ZERO else [(term, positive)]
    signs = [positive != (term.op == "sub" and n == 1) for n in range(len(term.args))]
    return [each for arg, sign in zip(term.args, signs, strict=True) for each in _signed(arg, sign)]


def _summed(terms: Sequence[tuple[Term, bool]]) -> Term:
    more, less = ([term for term, positive in terms if positive is sign] for sign in (True, False))
    total = added(more)
    for term in less:
        total -= term
    return total


def _gathered(total: Term) -> Term:
    bodies: dict[tuple[Term, ...], list[tuple[Term, bool]]] = defaultdict(list)
    others = []
    for term, positive in _signed(total):
        if term.op == "integral":
            bodies[term.args[:2]] += _signed(term.args[2], positive)
        else:
            others.append((term, positive))
    for key, terms in bodies.items():
        for whole in [each for each in others if each[0] is make("cdf", *key)]:
            others.remove(whole)
            terms.insert(0, (ONE, whole[1]))
        positive = any(sign for _, sign in terms)
        body = _summed([(term, sign == positive) for term, sign in terms])
        others.append((make("integral", *key, body), positive))
    return _summed(others)
