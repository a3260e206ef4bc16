"""What follows about one lifetime from the laws: its sign, its atoms, its rate, and its likes."""

from collections.abc import Iterator
from dataclasses import dataclass

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.conditions import holds
from senproof.prover.context import Context
from senproof.prover.conversions import Form
from senproof.prover.equations import chain, result, then
from senproof.prover.laws.cases import at_all_instants, each_case, from_zero, known
from senproof.prover.laws.closed_forms import identity, in_full, same_as
from senproof.prover.laws.comparisons import inputs, is_basic, negative
from senproof.prover.laws.families import exchanged, independent, settled
from senproof.prover.laws.hypotheses import laws_of
from senproof.prover.laws.summands import summands
from senproof.prover.lemmas import axiom, definition
from senproof.prover.lemmas.integral_lemmas import exponential_is_continuous
from senproof.prover.lemmas.null_lemmas import null, null_within
from senproof.prover.notation import NOUGHT, UNIT, cdf, constant, failed, rel
from senproof.prover.propositions import eq, le, mentions
from senproof.prover.rules import apply_law, instance, smt
from senproof.terms import FOLDS, IMPOSSIBLE, ONE, REAL, ZERO, Term, apply, laws
from senproof.terms.laws import continuous, decay, same_law, tie
from senproof.walks import pre_order


@dataclass(frozen=True)
class Evaluation(Form):
    """The form "laws", with the lifetimes on which it may condition besides exponential ones."""

    table: str = "laws"
    integrated: tuple[tuple[Term, ...], ...] = ()  # those of a claim's integrals, outermost first
    any_part: bool = False
    closed: bool = True  # whether the laws of the parts are put in


evaluate = Evaluation()


def puts_in_laws(form: Form) -> bool:
    return isinstance(form, Evaluation) and form.closed


def _by_z3(event: Term, context: Context) -> Theorem | None:
    """The event has probability 0, since the facts about lifetimes rule it out."""
    claim = eq(event, IMPOSSIBLE)
    stated = any(not fact.free.isdisjoint(event.free) for fact in context.related(claim))
    facts = context.grounds(claim) if stated or not event.free else None
    return None if facts is None else null_within(event, [], *facts)


def nonnegative(life: Term, context: Context) -> Theorem | None:
    """P(life < 0) = 0."""
    return context.remember(("nonnegative", life), lambda: _nonnegative(life, context))


def _nonnegative(life: Term, context: Context) -> Theorem | None:
    event = negative(life)
    if (found := _by_z3(event, context)) is not None:
        return found
    parts = [part for part in pre_order([life], inputs) if is_basic(part) and part is not life]
    if parts and all(signs := [nonnegative(part, context) for part in parts]):
        shifted = [p for p in pre_order([life], inputs) if p.op == "at"]
        facts = [known(le(ZERO, part.args[0]), context) for part in shifted]
        if all(facts):
            return null_within(event, list(filter(None, signs)), *filter(None, facts))
    if life.op in (*FOLDS, "vote"):
        with context.aside():
            return null_within(event, [], context.solve(le(constant(ZERO), life)))
    elif not laws_of(life, context):
        return None
    with context.aside():
        start = evaluate(cdf(life, ZERO), context)
        value = result(cdf(life, ZERO), start)
        zero = start and (identity(value, ZERO, context) or holds(eq(value, ZERO), context))
        if start and zero:
            named = instance(definition("cdf"), a=life, t=ZERO)
            return null_within(
                event, [kernel.rewrite(then(start, zero), null(failed(life, ZERO)), named)]
            )
    return None


@dataclass(frozen=True)
class Exponential:
    rate: Term
    sign: Theorem
    law: Theorem


def exponential(life: Term, context: Context) -> Exponential | None:
    """The lifetime's law, if it is exponential, as that of parts in series is too."""
    return context.remember(("exponential", life), lambda: _exponential(life, context))


def _in_series(life: Term, context: Context) -> bool:
    if laws_of(life, context) or life.op == "n_or":
        return True
    return life.op == "d_or" and all(_in_series(part, context) for part in life.args)


def _exponential(life: Term, context: Context) -> Exponential | None:
    if not _in_series(life, context):
        return None
    y, inner = from_zero(context)
    with context.aside():
        step = evaluate(rel(life, y), inner)
        value = result(rel(life, y), step)
        match summands(in_full(value, inner), y, inner):
            case [only] if only.degree == 0 and identity(only.coefficient, ONE, inner):
                rate = in_full(-only.growth, inner)
                law = chain(step, same_as(value, decay(rate, y), inner))
                signs = [f for f in laws_of(life, context) if f.conclusion.op != "forall_real"]
                new = [fact for fact in signs if fact.conclusion not in context.facts]
                if law and (sign := known(le(ZERO, rate), context.knowing(new))):
                    return Exponential(rate, sign, at_all_instants(law, y))
    return None


def continuity(life: Term, context: Context) -> Theorem | None:
    """continuous(life)."""
    return context.remember(("continuous", life), lambda: _continuity(life, context))


def _stated_continuity(life: Term, context: Context) -> Theorem | None:
    return next((f for f in laws_of(life, context) if f.conclusion is continuous(life)), None)


def _continuity(life: Term, context: Context) -> Theorem | None:
    if found := _stated_continuity(life, context):
        return found
    s = context.unused("s", REAL)
    event = tie(life, constant(s))
    whole = pre_order([life], inputs)
    parts = [part for part in whole if is_basic(part) and part is not life]
    selects = parts and not any(part.op in ("at", "plus") for part in whole)
    if selects and all(each := [continuity(part, context) for part in parts]):
        atoms = [kernel.specialise_real(law, s) for law in filter(None, each)]
        return kernel.generalise_real(null_within(event, atoms), s)
    if found_law := exponential(life, context):
        law = exponential_is_continuous()
        return apply_law(law, found_law.sign, found_law.law, Y=life, r=found_law.rate)
    for other in _likes(life, context):
        with context.aside():
            if (known_law := _stated_continuity(other, context)) and (
                same := alike(life, other, context)
            ):
                moved = exchanged(event, {life: same}, context)
                return kernel.generalise_real(then(moved, kernel.specialise_real(known_law, s)), s)
    return None


def equal_laws(life: Term, context: Context) -> Iterator[tuple[Theorem, Term]]:
    """Each law that gives the `cdf` or the `rel` of a lifetime, with what it gives."""
    for law in [each for each in laws_of(life, context) if each.conclusion.op == "forall_real"]:
        body = laws.always_body(law.conclusion)
        equation = law.conclusion.args[0] if body is None else body
        for side, other in (equation.args, equation.args[::-1]) if equation.op == "eq" else ():
            if is_tail(side) and side.args[0] is life:
                plain = side is equation.args[0] or not mentions(("cdf", "rel", "prob"), other)
                if plain or is_tail(other):
                    yield law, other


def is_tail(body: Term) -> bool:
    """Whether a law's side is `cdf` or `rel` of one lifetime at the law's instant."""
    timed = body.op in ("cdf", "rel") and body.args[1].op == "bound_real"
    return timed and not body.args[0].loose


def _likes(life: Term, context: Context) -> list[Term]:
    def next_to(each: Term) -> list[Term]:
        context.budget.spend(100)
        return [other.args[0] for _, other in equal_laws(each, context) if is_tail(other)]

    return list(pre_order([life], next_to))[1:]


def alike(a: Term, b: Term, context: Context) -> Theorem | None:
    """same_law(a, b)."""

    def at_any_instant() -> Theorem | None:
        s = context.unused("s", REAL)
        goal = apply(same_law(a, b).args[0], s)

        def prove(inner: Context) -> Theorem:
            steps = [evaluate(side, inner) for side in goal.args]
            first, second = map(result, goal.args, steps)
            same = identity(first, second, inner) or inner.give_up("the laws may differ", goal)
            return kernel.rewrite(same, goal, *filter(None, steps))

        with context.aside():
            return kernel.generalise_real(each_case(goal, context, prove), s)
        return None

    return context.remember(("alike", a, b), at_any_instant)


def no_tie(a: Term, b: Term, context: Context) -> Theorem | None:
    """P(a = b < +∞) = 0."""

    def prove() -> Theorem | None:
        if (found := _by_z3(tie(a, b), context)) is not None:
            return found
        for first, second in ((a, b), (b, a)):
            if atomless := continuity(first, context):
                with context.aside():
                    found = _of_independent(first, second, atomless, context)
                    return found if first is a else null_within(tie(a, b), [found])
                break
        return None

    return context.remember(("no tie", a, b), prove)


def _of_independent(a: Term, b: Term, atomless: Theorem, context: Context) -> Theorem:
    over, body = laws.independent_lifetimes([a, b]).args
    law = settled(instance(axiom("no_ties"), S=over, X=body, k=NOUGHT, n=UNIT), context)
    both = independent(over, body, context)
    return kernel.cut(law, both, *map(smt, law.conclusion.args[0].args[1:4]), atomless)
