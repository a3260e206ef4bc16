"""Entries of the table "laws" that bring a probability down to the laws of single parts."""

from collections.abc import Sequence
from functools import partial, reduce
from itertools import combinations
from typing import cast

from senproof import kernel
from senproof.kernel import Theorem
from senproof.kernel.events import CONNECTIVES
from senproof.prover.context import Context
from senproof.prover.conversions import Form, normal, normal_real, open_condition
from senproof.prover.equations import Equation, chain, flipped, left, result, right, then, with_args
from senproof.prover.laws import parts
from senproof.prover.laws.cases import Undecided, is_true, known
from senproof.prover.laws.closed_forms import expanded
from senproof.prover.laws.comparisons import cut_of, inputs, is_basic, modules
from senproof.prover.laws.conditioning import MAX_PARTS, Conditioning, rank
from senproof.prover.laws.families import Listed, StandIns, independent
from senproof.prover.laws.hypotheses import at_instants, instants_in, without_laws
from senproof.prover.laws.parts import Evaluation
from senproof.prover.laws.symmetry import by_symmetry
from senproof.prover.lemmas import axiom, definition, event_lemmas
from senproof.prover.lemmas import null_lemmas as laws
from senproof.prover.lemmas.integral_lemmas import at_instant
from senproof.prover.notation import cdf, constant, failed, prob
from senproof.prover.propositions import eq, le, lt, mentions, topics
from senproof.prover.rewrites.equations import by_hypothesis
from senproof.prover.rules import apply_law, instance, matched
from senproof.prover.trace import Stuck
from senproof.terms import (
    CERTAIN,
    EVENT,
    FOLDS,
    IMPOSSIBLE,
    LIFE,
    ONE,
    REAL,
    ZERO,
    Term,
    apply,
    make,
    nat,
    replace,
    subterms,
)
from senproof.terms.laws import always_body, continuous
from senproof.walks import pre_order

MAX_LIKES = 12  # lifetimes of one law that are searched for that law
MAX_FACTORS = 12  # of a product over a range that is written out
MAX_LISTED = 4  # inputs of a gate over a set that is written out to be compared

NEGATIVE = "a lifetime may be negative"
ATOM = "a lifetime may fail at one instant with positive probability"

_STATIC = (*CONNECTIVES, "dft_event", "drbd_event", "d_or", "d_and")


def real_arguments(term: Term, context: Context, form: Form) -> Equation:
    return with_args(term, [form(arg, context) if arg.sort is REAL else None for arg in term.args])


def defined(term: Term, context: Context, form: Form) -> Equation:
    """A parameter that a hypothesis equates with a probability or a mean life."""
    step = by_hypothesis(term, context, form)
    return step if step and mentions(("prob", "integral", "mean_life"), right(step)) else None


def listed(term: Term, context: Context, _: Form) -> Equation:
    """A sum or a product over a short range, whose members may each have a law of their own."""
    over = term.args[0]
    if over.op != "index_range" or (members := _listed(over, MAX_FACTORS)) is None:
        return None
    return with_args(term, [kernel.smt(eq(over, make("indices", *members))), None])


def tidy(term: Term, context: Context, form: Form) -> Equation:
    """Normal lifetimes and expanded instants, inside events that keep their shape."""

    def convert(part: Term) -> Equation:
        if part.sort is LIFE:
            return normal(part, context)
        if part.sort is REAL and not part.loose:
            step = form(part, context)
            return chain(step, expanded(result(part, step), context))
        plain = part.sort is EVENT and part.op in (*_STATIC, "fails")
        return tidy(part, context, form) if plain else None

    own = term.args[:2] if term.op == "integral" else term.args
    return with_args(term, [*map(convert, own), *[None] * (term.op == "integral")])


def open_case(term: Term, context: Context, _: Form) -> Equation:
    """A `where` between lifetimes that the facts do not decide."""
    condition = open_condition(term.args[0])
    if condition is None or {condition, ~condition} & context.facts.keys():
        return None
    if term.args[0].sort is EVENT and modules(term.args[0], ()) is None:
        return None
    raise Undecided(condition)


def as_failure(term: Term, context: Context, _: Form) -> Equation:
    return matched(laws.rel_by_cdf(), term)


def named(term: Term, context: Context, _: Form) -> Equation:
    (event,) = term.args
    if event.op in ("dft_event", "drbd_event"):
        law = definition("cdf" if event.op == "dft_event" else "rel")
        return flipped(instance(law, a=event.args[0], t=event.args[1]))
    if event is CERTAIN or event is IMPOSSIBLE:
        return axiom("total_mass") if event is CERTAIN else event_lemmas.prob_impossible()
    if event.op == "fails":
        for value in (CERTAIN, IMPOSSIBLE):
            if same := context.try_show(eq(event, value)):
                return with_args(term, [same])
    return matched(event_lemmas.prob_complement(), term) if event.op == "complement" else None


def before_zero(term: Term, context: Context, _: Form) -> Equation:
    life, instant = term.args
    if known(le(ZERO, instant), context) or not (early := known(lt(instant, ZERO), context)):
        return None
    sign = parts.nonnegative(life, context)
    zero = sign and laws.null_within(failed(life, instant), [sign], early)
    return zero and then(matched(definition("cdf"), term), zero)


def at_zero(term: Term, context: Context, _: Form) -> Equation:
    life, instant = term.args
    if instant is not ZERO or not (sign := parts.nonnegative(life, context)):
        return None
    if (atomless := parts.continuity(life, context)) is None:
        return None
    zero = laws.null_within(failed(life, ZERO), [sign, kernel.specialise_real(atomless, ZERO)])
    return then(matched(definition("cdf"), term), zero)


def by_law(term: Term, context: Context, form: Form) -> Equation:
    """By a law of the lifetime or of one of its likes. Likes without a law become one of them."""
    if not parts.puts_in_laws(form):
        return None
    life, instant = term.args
    reached: dict[Term, Equation] = {life: None}
    pending = [life]
    for each in pending:
        for law, other in parts.equal_laws(each, context):
            like = other.args[0] if parts.is_tail(other) else None
            if like in reached or (step := _at(law, each, instant, context)) is None:
                continue
            if like is None:
                return chain(reached[each], step)
            if context.budget.within(MAX_LIKES, len(pending), "lifetimes of one law"):
                reached[like] = chain(reached[each], _in_cdf(step))
                pending.append(like)
    usual = {"var": 1, "app": 2}
    return reached[min(reached, key=lambda each: (usual.get(each.op, 0), repr(each)))]


def _at(law: Theorem, life: Term, instant: Term, context: Context) -> Equation:
    """F(life, instant) by a law, unless that is silent on the instant. Raises Undecided."""
    if always_body(law.conclusion) is None:
        found = kernel.specialise_real(law, instant)
    else:
        later, sign = is_true(le(ZERO, instant), context)
        if not later:
            return None
        found = at_instant(law, instant, sign)
    if left(found).op not in ("cdf", "rel") or left(found).args != (life, instant):
        found = flipped(found)
    if left(found).op == "cdf":
        return found
    complement = matched(laws.cdf_by_rel(), cdf(life, instant))
    return kernel.rewrite(complement, eq(left(complement), ONE - right(found)), found)


def _in_cdf(step: Theorem) -> Theorem:
    """An equation that ends in 1 − rel, as one that ends in cdf."""
    match right(step):
        case Term("sub", (_, Term("rel", args))):
            return then(step, flipped(matched(laws.cdf_by_rel(), cdf(*args))))
    return step


def by_parts(term: Term, context: Context, form: Form) -> Equation:
    """By the independence of the event's parts, or else as the rest of the prover can."""
    event = term.args[0] if term.op == "prob" else failed(*term.args)
    if event.op == "dft_event" and event.args[0].op in ("var", "app"):
        return None
    stop = None
    try:
        with context.quietly():
            step = _of_event(event, cast(Evaluation, form), context)
    except Stuck as stuck:
        step, stop = None, stuck
    if step is None or right(step) is prob(event):
        step = _at_one_instant(event, context)
        leaves = [p.args[0] for p in subterms(result(prob(event), step)) if p.op == "prob"]
        if stop and (step is None or any(leaf.op != "dft_event" for leaf in leaves)):
            context.unmet(stop)
    return step and (step if term.op == "prob" else then(matched(definition("cdf"), term), step))


def _at_one_instant(event: Term, context: Context) -> Equation:
    """By the independence of events, which may also be assumed as such."""
    if event.op == "fails" or not context.has_independence:
        return None
    facts = at_instants(instants_in(event)[:1], ["independent_lifetimes"], context)
    step = None
    with context.aside():
        step = normal_real(prob(event), without_laws(context).knowing(facts))
    split = step and any(part.op in ("mul", "product", "add") for part in subterms(right(step)))
    renamed = step and right(step).op == "prob" and right(step).args[0].op == "dft_event"
    return step if step and (split or renamed) and right(step) is not prob(event) else None


def _of_event(event: Term, form: Evaluation, context: Context) -> Equation:
    """Raises Stuck."""
    root = event.args[0] if event.op in ("dft_event", "fails") else None
    if root is not None and root.op in (*FOLDS, "vote") and event.op == "dft_event":
        return _over_a_set(event, context)
    opened = [] if root is None else [root]
    if (lives := modules(event, opened)) is None:
        return None
    above = pre_order([event], lambda part: () if part in lives else inputs(part))
    instants = {part.args[1] for part in above if part.op in ("dft_event", "drbd_event")}
    if lives[1:] and len(instants) == 1 and all(p.op in _STATIC or p in lives for p in above):
        family = Listed(lives, context)
        step = _static(replace(event, family.names), family, context)
        return step and family.restored(step)
    return _in_order(event, opened, form, context)


def _over_a_set(event: Term, context: Context) -> Equation:
    (gate, instant), (over, body, *rest) = event.args, event.args[0].args
    family = StandIns(over, body, context)
    step = _static(failed(make(gate.op, over, family.each, *rest), instant), family, context)
    return step and family.put_in(step, partial(independent, over, body, context))


def _static(event: Term, family: StandIns, context: Context) -> Equation:
    """The rest of the prover takes gates of the stand-ins at one instant."""
    law, (instant, *_) = laws.independent_at_an_instant(), instants_in(event)
    events = apply_law(law, family.independent, S=family.over, X=family.each, t=instant)
    plain = without_laws(context).facts.items()
    facts = [fact for claim, fact in plain if topics(claim).isdisjoint({"life", "independent"})]
    return normal_real(prob(event), Context(context.search, [*facts, events], context.scope))


def _in_order(event: Term, opened: list[Term], form: Evaluation, context: Context) -> Equation:
    """With the largest modules as parts first. Those that stand in the way are then opened."""
    lives = modules(event, opened) or []
    if not lives or not context.budget.within(MAX_PARTS, len(lives), "parts that a gate compares"):
        return None
    work = Conditioning(lives, form, context)
    if (plan := work.best_plan(event)) and (step := plan()):
        return step
    cut = cut_of(event, lives)
    gates = [life for life in (lives if cut else work.coupled) if not is_basic(life)]
    useful = [g for g in gates if any(_may_serve(p, form, context) for p in _within(g)[1:])]
    if useful:
        return _in_order(event, [*opened, *useful], form, context)
    if work.coupled and not work.lacking:
        flat = modules(event, [*opened, *[part for gate in gates for part in _within(gate)]])
        for each in (lives, flat or []) if gates else (lives,):
            if step := by_symmetry(event, each, context):
                return step
    if step := _written_out(event, list(work.coupled), form, context):
        return step
    if cut and cut[1] is not None and event.op == "fails":
        work.lacking[le(constant(ZERO), cut[0]) if cut[1] is ZERO else continuous(cut[0])] = None
    for claim in work.lacking:
        context.unmet(context.stuck(NEGATIVE if claim.op == "le" else ATOM, claim))
    return None


def _within(life: Term) -> list[Term]:
    return list(pre_order([life], inputs))


def _may_serve(life: Term, form: Evaluation, context: Context) -> bool:
    return life.op not in ("at", "never") and rank(life, form, context) is not None


def _written_out(
    event: Term, lives: Sequence[Term], form: Evaluation, context: Context
) -> Equation:
    """Gates over a few listed members, as AND and OR gates of those."""
    steps = []
    for life in lives:
        if life.op in (*FOLDS, "vote") and (indices := _listed(life.args[0], MAX_LISTED)):
            members = [apply(life.args[1], index) for index in indices]
            needed = {"n_or": 1, "n_and": len(members)}.get(life.op, life.args[-1].data)
            if type(needed) is int and 0 < needed <= len(members):
                groups = [reduce(partial(make, "d_and"), c) for c in combinations(members, needed)]
                gate = reduce(partial(make, "d_or"), groups)
                gate = make("d_and", constant(ZERO), gate) if life.op == "n_and" else gate
                if any(_may_serve(result(m, normal(m, context)), form, context) for m in members):
                    steps.append(without_laws(context).solve(eq(life, gate)))
    changed = replace(event, {left(step): right(step) for step in steps})
    return kernel.congruence(prob(event), prob(changed), *steps) if steps else None


def _listed(over: Term, most: int) -> list[Term] | None:
    """The members of a small set of numbers."""
    if any(arg.op != "nat" for arg in over.args) or over.op not in ("indices", "index_range"):
        return None
    numbers = [arg.data for arg in over.args]
    members = range(*numbers) if over.op == "index_range" else sorted(set(numbers))
    return list(map(nat, members)) if len(members) <= most else None
