"""Rewrites to the normal form of events, and of the sets, indices and lifetimes inside them.

A normal event is built by unions and intersections from the events of lifetimes that are no AND or
OR gate; a PAND counts as none. Big operators range over sets that cannot be split further, and a
`where` is left only if the hypotheses do not decide it.
"""

from senproof import kernel
from senproof.kernel.events import operands
from senproof.prover.conditions import use
from senproof.prover.context import Context
from senproof.prover.conversions import (
    Form,
    arguments,
    both_branches,
    decide,
    in_cases,
    open_condition,
    take_branch,
)
from senproof.prover.equations import Equation, chain, result, with_args
from senproof.prover.lemmas import event_lemmas as laws
from senproof.prover.linear import linear, solve, written
from senproof.prover.propositions import bodies, eq, topics
from senproof.prover.rules import matched
from senproof.terms import (
    BOUND,
    CERTAIN,
    EVENT,
    FOLDS,
    GATES,
    IMPOSSIBLE,
    INDEX,
    SET,
    ZERO,
    Term,
    make,
)
from senproof.terms.temporal import inclusive_before_inputs, pand_inputs

MAX_EXPANSIONS = 12
OVERLAPPING_RANGE = "the parts of an index set may overlap"


def linear_index(term: Term, context: Context, form: Form) -> Equation:
    simple = written(linear(term)) if term.sort is INDEX else term
    return None if simple is term else kernel.smt(eq(term, simple))


def de_morgan(term: Term, context: Context, form: Form) -> Equation:
    (inner,) = term.args
    if inner.op not in (*laws.DUALS, "complement"):
        return None
    count = [len(inner.args)] if inner.op in ("union", "inter") else []
    return matched(laws.complement_of(inner.op, *count), term)


def as_dft_gate(gate: Term, context: Context, form: Form) -> Equation:
    return use(laws.same_as_dft(gate.op), gate, context) if gate.op in laws.DFT_TWINS else None


def where_event(term: Term, context: Context, form: Form) -> Equation:
    """An AND gate's event needs no case for t < 0 if none of its inputs fails that early."""
    step = both_branches(term, context, form)
    match result(term, step):
        case Term("where", (Term("le", (zero, _)), late, early)) as both:
            guarded = zero is ZERO and early in (CERTAIN, IMPOSSIBLE)
            if guarded and any("life" in topics(fact) for fact in context.facts):
                return chain(step, context.try_show(eq(both, late)))
    return step


def of_gate(event: Term, context: Context, form: Form) -> Equation:
    """A gate whose set may be infinite stays a leaf, which a hypothesis may speak of."""
    life = event.args[0]
    if life.op in ("never", "at"):
        return matched(laws.constant_event(event.op, life.op), event)
    if life.op in GATES and not (pand_inputs(life) or inclusive_before_inputs(life)):
        return matched(laws.gate_event(event.op, life.op), event)
    if life.op == "where":
        return with_args(event, [take_branch(life, context), None])
    return use(laws.fold_event(event.op, life.op), event, context) if life.op in FOLDS else None


def inner_cases(event: Term, context: Context, form: Form) -> Equation:
    """A `where` inside a gate that does not unfold."""
    condition = open_condition(event)
    if condition is None or decide(condition, context):
        return None
    return in_cases(event, condition, context, form)


def split_range(term: Term, context: Context, form: Form) -> Equation:
    over = term.args[0]
    if over.op not in ("indices", "union", "image", "big_union"):
        return None
    if form.apart and term.sort is not SET and over.op != "indices":
        if over.op == "union":
            apart = make("disjoint", *over.args)
        else:
            part = over.args[1] if over.op == "big_union" else make("indices", over.args[1])
            apart = make("pairwise_disjoint", over.args[0], part)
        if context.grounds(apart) is None:
            context.unmet(context.stuck(OVERLAPPING_RANGE, apart))
            return None
    return matched(laws.split_range(term.op, term.sort, over.op, len(over.args)), term)


def by_definition(term: Term, context: Context, form: Form) -> Equation:
    """Replace a variable that a hypothesis defines, such as X[i] = WSP(…) for i in L1."""
    pending = context.search.pending
    if term.sort in (INDEX, EVENT) or term in pending:
        return None
    defined = (_defined(body) for fact in context.facts for body in bodies(fact))
    sides = [side for side in defined if side is not None and side.data == term.data]
    if not sides or not context.budget.within(MAX_EXPANSIONS, len(pending), "definitions in a row"):
        return None
    guesses = [solve(side.args[0], BOUND, term.args[0]) for side in sides if side.args]
    for fact in context.instances("eq", [guess for guess in guesses if guess is not None]):
        side = _defined(fact.conclusion)
        if side is None or side.data != term.data:
            continue
        same = arguments(side, context, form)
        if result(side, same) is term:
            value, step = fact.conclusion.args[fact.conclusion.args[0] is side], fact
            if fact.conclusion is not eq(term, value):
                step = kernel.congruence(side, value, fact)
                step = kernel.rewrite(step, eq(term, value), same) if same else step
            with context.search.working_on(term):
                return form.onward(step, context)
    return None


def without_repeats(union: Term, context: Context, form: Form) -> Equation:
    if union.sort is not SET:
        return None
    different = operands(union, "union")
    if len(different) == sum(len(operands(part, "union")) for part in union.args):
        return None
    return kernel.regroup(union, make("union", *different) if different[1:] else different[0])


def _defined(fact: Term) -> Term | None:
    """The side of an equation that is to be replaced by the other."""
    if fact.op == "eq":
        for side, other in (fact.args, fact.args[::-1]):
            alike = other.op == "app" and not other.loose and other is not side
            if side.op in ("var", "app") and (side.data not in other.free or alike):
                return side
    return None


def same_spare(block: Term, context: Context, form: Form) -> Equation:
    """R_WSP = WSP, where the hypotheses rule out ties."""
    ordering = ("distinct", "le", "not", "or", "implies")
    if not any(
        "life" in topics(fact) and any(body.op in ordering for body in bodies(fact))
        for fact in context.facts
    ):
        return None
    law = matched(laws.spares_agree(), block)
    no_ties = [context.try_show(condition) for condition in law.conclusion.args[0].args]
    if None in no_ties:
        return context.try_show(law.conclusion.args[1])
    step = kernel.cut(law, *filter(None, no_ties))
    context.remark(
        "The main part ties with neither lifetime of its spare, so", step.conclusion, step
    )
    return step
