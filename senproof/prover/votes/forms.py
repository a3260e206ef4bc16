"""The normal form of votes: an `at_least_of` over a finite set, or its complement.

A vote of one or of all is a union or an intersection, and one over listed inputs an `at_least`.
"""

from functools import cache

from senproof import kernel
from senproof.kernel import Theorem
from senproof.kernel.events import CONNECTIVES, cofactor
from senproof.prover.arithmetic.steps import same
from senproof.prover.budget import Budget
from senproof.prover.conditions import applied, finiteness, holds, known_size, require
from senproof.prover.context import Context
from senproof.prover.conversions import Conversion, Form, in_cases, simplify, under_binder
from senproof.prover.equations import Equation, left, result, right, then, with_args
from senproof.prover.lemmas import definition
from senproof.prover.lemmas.event_lemmas import E
from senproof.prover.notation import NOUGHT, UNIT, card, monus
from senproof.prover.propositions import eq, le, lt
from senproof.prover.rewrites.folds import MAX_LISTED
from senproof.prover.rules import detach, instance, matched
from senproof.prover.votes import input_lemmas
from senproof.prover.votes import lemmas as laws
from senproof.prover.votes.inclusions import between_all_and_any
from senproof.prover.votes.lemmas import of
from senproof.terms import CERTAIN, IMPOSSIBLE, Term, apply, make, nat


def of_vote(event: Term, context: Context, form: Form) -> Equation:
    """The event that a `vote` has failed, or works."""
    step = _vote_event(event, context, form) if event.args[0].op == "vote" else None
    return step if step and right(step).op == "where" else form.onward(step, context)


def _vote_event(event: Term, context: Context, normal: Conversion) -> Equation:
    (over, body, needed), instant = event.args[0].args, event.args[1]
    if event.op == "drbd_event":
        failed = _vote_event(make("dft_event", *event.args), context, normal)
        law = matched(definition("drbd_event"), event)
        return failed and then(law, with_args(right(law), [failed]))
    if (fact := finiteness(over, context)) is None:
        context.unmet(context.stuck("a set is not known to be finite", make("finite", over)))
        return None
    for law in (definition("vote_event"), laws.vote_failed()):
        found = applied(instance(law, S=over, X=body, n=needed, t=instant), context, fact)
        if found is not None:
            return found
    if none := holds(eq(needed, NOUGHT), context):
        start = instance(definition("vote_zero"), S=over, X=body)
        return with_args(
            event, [kernel.rewrite(start, eq(event.args[0], right(start)), none), None]
        )
    return in_cases(event, le(UNIT, needed), context, normal)


def reduce_vote(term: Term, context: Context, normal: Conversion) -> Equation:
    """One step from an `at_least_of` or a `vote`."""
    over, body, needed = term.args
    if step := with_args(term, [normal(over, context), None, simplify(needed, context)]):
        return step
    for part in (over, needed):
        if part.op == "where":
            return in_cases(term, part.args[0], context, normal)
    if term.op == "vote":
        return under_binder(term, context, normal)
    if needed is NOUGHT:
        return matched(definition("at_least_of_zero"), term)
    if needed.op == "nat" and (members := _listed(over, context.budget)) is not None:
        law = instance(_of_listed(members, needed.data, context), E=body)
        if left(law) is term:
            return law
        return kernel.rewrite(law, eq(term, right(law)), kernel.smt(eq(over, left(law).args[0])))
    if over.op == "image" and (
        step := applied(matched(input_lemmas.vote_of_image(), term), context)
    ):
        return step
    fact = finiteness(over, context)
    if step := (fact and _extreme(term, fact, context)) or under_binder(term, context, normal):
        return step
    return fact and _by_common_cause(term, fact, context, normal)


def _by_common_cause(term: Term, fact: Theorem, context: Context, normal: Conversion) -> Equation:
    """Split on an event that all inputs share, and drop the vote if they share everything."""
    over, body, needed = term.args
    if not body.loose:
        size = result(card(over), known_size(card(over), context))
        for case in (le(UNIT, needed), le(needed, size)):
            if not holds(case, context) and ~case not in context.facts:
                return in_cases(term, case, context, normal)
        known = list(between_all_and_any(term, fact, context))
        some = holds(make("nonempty", over), context) if known[1:] else None
        return some and kernel.smt(eq(term, body), *known, some)
    pending = [body]
    while pending and pending[-1].loose:
        part = pending.pop()
        pending += part.args if part.op in CONNECTIVES else ()
    if not pending:
        return None
    cause, (index, _) = pending[-1], context.inside(over)
    cases = []
    for case, value in ((cause, CERTAIN), (~cause, IMPOSSIBLE)):
        rest = cofactor(body, cause, value)
        each = kernel.smt(apply(eq(case & body, case & rest), index))
        law = instance(laws.where_inputs_agree(), S=over, E=body, G=rest, C=case, j=needed)
        cases.append(kernel.cut(law, fact, kernel.generalise(each, index, over)))
    return kernel.smt(eq(term, right(cases[0]) | right(cases[1])), *cases)


def _extreme(term: Term, fact: Theorem, context: Context) -> Equation:
    over, body, needed = term.args
    for law, count in ((laws.one_is_any, UNIT), (laws.size_is_all, card(over))):
        if equal := holds(eq(needed, count), context):
            found = kernel.cut(instance(law(), S=over, E=body), fact)
            return kernel.rewrite(found, eq(term, right(found)), equal)
    if none := holds(eq(needed, NOUGHT), context):
        return with_args(term, [None, None, none])
    if beyond := holds(lt(card(over), needed), context):
        found = kernel.cut(instance(laws.too_few_inputs(), S=over, E=body, j=needed), fact)
        return kernel.cut(found, beyond)
    return None


def _listed(over: Term, budget: Budget) -> tuple[Term, ...] | None:
    """The members of a set of literal numbers."""
    if over.op == "union":
        parts = [_listed(part, budget) for part in over.args]
        members = [index for part in parts for index in part or ()]
        return None if None in parts else tuple(dict.fromkeys(members))
    if any(arg.op != "nat" for arg in over.args):
        return None
    if over.op == "index_range":
        start, stop = (end.data for end in over.args)
        few = budget.within(MAX_LISTED, stop - start, "members of a range to write out")
        return tuple(map(nat, range(start, stop))) if few else None
    return tuple(dict.fromkeys(over.args)) if over.op == "indices" else None


def _of_listed(members: tuple[Term, ...], needed: int, context: Context) -> Theorem:
    """A vote over different numbers is the gate of its listed inputs: both expand alike."""
    plain = Context(context.search, [])

    @cache
    def convert(start: int, count: int) -> Theorem:
        context.budget.spend(50)
        over, events = make("indices", *members[start:]), [apply(E, i) for i in members[start:]]
        term = of(over, nat(count))
        if count == 0:
            return laws.none_needed(over)
        if not events:
            law = laws.none_there(nat(count - 1))
            return kernel.rewrite(law, eq(term, IMPOSSIBLE), same(nat(count - 1) + 1, nat(count)))
        rest, first = make("indices", *members[start + 1 :]), members[start]
        law = instance(laws.with_new_input(), S=rest, k=first, j=nat(count))
        law = detach(
            law, require(make("finite", rest), plain), kernel.smt(~make("member", first, rest))
        )
        spelling = (
            kernel.smt(eq(left(law).args[0], over)),
            same(monus(nat(count), UNIT), nat(count - 1)),
        )
        fewer, as_many = convert(start + 1, count - 1), convert(start + 1, count)
        cases = (events[0] & left(fewer)) | (~events[0] & left(as_many))
        step = kernel.rewrite(law, eq(term, cases), *spelling)
        cases = (events[0] & right(fewer)) | (~events[0] & right(as_many))
        step = kernel.rewrite(step, eq(term, cases), fewer, as_many)
        if count > len(events):
            return then(step, instance(laws.no_case(), A=events[0]))
        gate = Term("at_least", events, count)
        if count in (1, len(events)):
            gate = make("union" if count == 1 else "inter", *events) if events[1:] else events[0]
        return kernel.rewrite(step, eq(term, gate), kernel.shannon(gate, events[0]))

    return convert(0, needed)
