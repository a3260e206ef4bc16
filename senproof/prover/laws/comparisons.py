"""An event as a formula in comparisons of its parts, with as few comparisons as will do.

A **cut** compares one part with an instant, or says that it fails at all. Any other comparison
**couples** parts. Nothing here is proved: z3 confirms each formula where it is used.
"""

from collections.abc import Collection, Iterable, Sequence
from functools import lru_cache, reduce
from typing import Any

from senproof.kernel import DEFINITIONS
from senproof.kernel.events import CONNECTIVES, cofactor
from senproof.kernel.smtlib import Script
from senproof.kernel.solvers import MAX_SECONDS, RLIMIT
from senproof.prover.arithmetic.algebra import in_order
from senproof.prover.budget import QUERY_EFFORT
from senproof.prover.context import Context
from senproof.prover.cores import needed
from senproof.prover.notation import constant, failed, fails
from senproof.prover.propositions import eq, is_nonlinear, topics
from senproof.runtime.z3_calls import NoAnswer, new_solver, with_z3
from senproof.terms import (
    BINDERS,
    CERTAIN,
    EVENT,
    IMPOSSIBLE,
    LIFE,
    ZERO,
    Term,
    make,
    replace,
    subterms,
)
from senproof.walks import pre_order

MAX_DECIDED = 10  # comparisons of a formula that is rewritten as a decision tree

NEVER = make("never")
_LEAVES = ("dft_event", "drbd_event", "fails")


def earlier(a: Term, b: Term) -> Term:
    """The event a < b."""
    return fails(make("before", a, b))


def negative(life: Term) -> Term:
    return earlier(life, constant(ZERO))


def is_basic(life: Term) -> bool:
    """Whether a lifetime cannot be taken apart here."""
    return life.sort is LIFE and life.op in ("var", "app", "where", *BINDERS)


def inputs(term: Term) -> Sequence[Term]:
    whole = is_basic(term) or term.op in BINDERS
    return () if whole else [arg for arg in term.args if arg.sort in (LIFE, EVENT)]


def modules(event: Term, opened: Collection[Term]) -> list[Term] | None:
    """The largest gates, but for the opened ones, that share no part with the rest of the event."""
    whole = pre_order([event], inputs)
    if any(part.sort is EVENT and part.op not in (*CONNECTIVES, *_LEAVES) for part in whole):
        return None

    @lru_cache(None)
    def is_module(term: Term) -> bool:
        if is_basic(term) or term.sort is EVENT or term in opened:
            return is_basic(term)
        own = set(filter(is_basic, pre_order([term], inputs)))
        return bool(own) and own.isdisjoint(
            pre_order([event], lambda p: () if p is term else inputs(p))
        )

    return list(filter(is_module, pre_order([event], lambda p: () if is_module(p) else inputs(p))))


def _joined(op: str, events: Iterable[Term]) -> Term:
    neutral, absorbing = (CERTAIN, IMPOSSIBLE) if op == "inter" else (IMPOSSIBLE, CERTAIN)
    kept = list(dict.fromkeys(event for event in events if event is not neutral))
    if absorbing in kept:
        return absorbing
    return make(op, *kept) if kept[1:] else kept[0] if kept else neutral


def all_of(*events: Term) -> Term:
    return _joined("inter", events)


def any_of(*events: Term) -> Term:
    return _joined("union", events)


def unless(event: Term) -> Term:
    if event.op == "complement":
        return event.args[0]
    return {CERTAIN: IMPOSSIBLE, IMPOSSIBLE: CERTAIN}.get(event, ~event)


def compared(event: Term, parts: Sequence[Term]) -> Term:
    """The event as a formula in comparisons between sums of the parts and instants."""

    @lru_cache(None)
    def less(low: tuple[Term, ...], high: tuple[Term, ...]) -> Term:
        if NEVER in low:
            return IMPOSSIBLE
        for side in (low, high):
            for n, gate in enumerate(side):
                if gate not in parts and gate.op not in ("at", "never"):
                    return opened(gate, (*side[:n], *side[n + 1 :]), side is low, low, high)
        return _between(list(low), list(high), parts)

    def opened(gate: Term, rest: tuple[Term, ...], is_low: bool, *sides: tuple[Term, ...]) -> Term:
        def put(*lives: Term) -> Term:
            return less((*lives, *rest), sides[1]) if is_low else less(sides[0], (*lives, *rest))

        if gate.op in DEFINITIONS:
            defined, meaning = DEFINITIONS[gate.op].args
            return put(replace(meaning, dict(zip(defined.args, gate.args, strict=True))))
        a, b = gate.args
        if gate.op == "plus":
            return put(a, b)
        if gate.op in ("min", "max"):
            return (any_of if (gate.op == "min") == is_low else all_of)(put(a), put(b))
        first, second = less((a,), (b,)), less((b,), (a,))
        guards = {"before": first, "after": second}
        guard = guards.get(gate.op, all_of(unless(first), unless(second)))
        return (
            all_of(guard, put(a)) if is_low else any_of(put(a), all_of(unless(guard), put(NEVER)))
        )

    @lru_cache(None)
    def formula(term: Term) -> Term:
        match term:
            case Term("dft_event" | "drbd_event", (life, instant)):
                works = less((constant(instant),), (life,))
                return works if term.op == "drbd_event" else unless(works)
            case Term("fails", (Term("before", (a, b)) as gate,)) if gate not in parts:
                return less((a,), (b,))
            case Term("fails", (life,)):
                return less((life,), (NEVER,))
            case Term("complement", (inner,)):
                return unless(formula(inner))
            case Term("at_least", args, count):
                return _decided(Term("at_least", map(formula, args), count))
        return _joined(term.op, map(formula, term.args)) if term.args else term

    return formula(event)


def _between(low: list[Term], high: list[Term], parts: Sequence[Term]) -> Term:
    """One sum of parts and constants is less than another."""
    if NEVER in high:
        return all_of(*[fails(part) for part in low if part.op != "at"])
    common = []
    for part in list(low):
        if part in high and part.op != "at":
            common.append(fails(part))
            low.remove(part)
            high.remove(part)
    lows, highs = (
        sorted((p for p in side if p.op != "at"), key=parts.index) for side in (low, high)
    )
    gap = reduce(lambda x, p: x + p.args[0], [p for p in high if p.op == "at"], ZERO)
    gap = reduce(lambda x, p: x - p.args[0], [p for p in low if p.op == "at"], gap)
    algebra = in_order(gap)
    ahead, behind = (algebra.term(sign * algebra.polynomial(gap)) for sign in (1, -1))
    if not lows and not highs:
        found = unless(failed(constant(ahead), ZERO))
        found = (
            (CERTAIN if algebra.polynomial(gap).const() > 0 else IMPOSSIBLE)
            if not ahead.free
            else found
        )
    elif not lows:
        found = unless(failed(_sum(highs), behind))
    elif not highs:
        found = earlier(_sum(lows), constant(ahead))
    else:
        found = earlier(_sum(lows + [constant(behind)] * (behind is not ZERO)), _sum(highs))
    return all_of(*common, found)


def _sum(lives: Sequence[Term]) -> Term:
    return reduce(lambda a, b: make("plus", a, b), lives)


def comparisons_in(formula: Term) -> list[Term]:
    found = pre_order([formula], lambda part: part.args if part.op in CONNECTIVES else ())
    return [part for part in found if part.op not in CONNECTIVES]


def parts_in(term: Term, parts: Collection[Term]) -> list[Term]:
    found = pre_order([term], lambda each: () if each in parts else inputs(each))
    return [each for each in found if each in parts]


def cut_of(comparison: Term, parts: Collection[Term]) -> tuple[Term, Term | None] | None:
    """The part of a cut, and its instant unless it is about failing at all."""
    match comparison:
        case Term("dft_event", (life, instant)) if life in parts:
            return life, instant
        case Term("fails", (life,)) if life in parts:
            return life, None
        case Term("fails", (Term("before", (life, Term("at", (instant,)))),)) if life in parts:
            return life, instant
    return None


def on_instants(context: Context, *events: Term) -> list[Term]:
    """The linear facts about the reals in some events."""
    reals = [eq(p, p) for p in subterms(*events) if p.op in ("var", "app") and p.sort is not LIFE]
    related = context.related(make("and", *reals)) if reals else []
    return [fact for fact in related if topics(fact) == {"real"} and not is_nonlinear(fact)]


def agree(a: Term, b: Term, where: Sequence[Term], context: Context) -> bool:
    """Whether two events agree wherever some others occur."""
    if a is b:
        return True
    context.budget.spend(QUERY_EFFORT)
    same = eq(all_of(a, *where), all_of(b, *where))
    return needed(on_instants(context, a, b, *where), same, thorough=False) is not None


def simplified(
    formula: Term, where: Sequence[Term], parts: Collection[Term], context: Context
) -> Term:
    """A formula that agrees with this one wherever the other events occur."""

    def rank(comparison: Term) -> tuple[int, bool]:
        cut = cut_of(comparison, parts)
        if cut is None:
            return int(bool(parts_in(comparison, parts))), True
        return (0 if cut[1] is None else 2), comparison.op == "dft_event"

    doubtful = tuple(sorted(comparisons_in(formula), key=rank))
    if doubtful:
        context.budget.spend(QUERY_EFFORT + 20 * len(doubtful))
        facts = tuple(on_instants(context, formula, *where))
        try:
            values = _needless(formula, doubtful, tuple(where), facts)
        except NoAnswer:
            values = {}
        for comparison, value in values.items():
            formula = cofactor(formula, comparison, value)
    return _decided(formula)


@lru_cache(maxsize=1024)
def _needless(
    formula: Term, doubtful: tuple[Term, ...], where: tuple[Term, ...], facts: tuple[Term, ...]
) -> dict[Term, Term]:
    """A value for each comparison in turn that can be fixed without changing the formula."""
    script = Script()
    claims = [*map(script.proposition, facts), *map(script.term, where)]
    meanings = [script.term(comparison) for comparison in doubtful]
    script.declarations |= {"(declare-sort Outcome 0)": None, "(declare-const w Outcome)": None}
    for n, meaning in enumerate(meanings):
        script.declarations[f"(define-fun old{n} () Bool {meaning})"] = None
        script.declarations[f"(declare-const new{n} Bool)(declare-const kept{n} Bool)"] = None
        claims.append(f"(=> kept{n} (= new{n} old{n}))")
    words = {"union": "or", "inter": "and", "complement": "not"}
    roots = []
    for copy in ("old", "new"):
        names = {comparison: f"{copy}{n}" for n, comparison in enumerate(doubtful)}
        for part in subterms(formula):
            if part.op in words:
                names[part] = f"{copy}{len(names)}"
                body = f"({words[part.op]} {' '.join(names[arg] for arg in part.args)})"
                script.declarations[f"(define-fun {names[part]} () Bool {body})"] = None
        roots.append(names[formula])
    text = script.text([*claims, f"(xor {roots[0]} {roots[1]})"])

    def search(z3_context: Any) -> dict[Term, Term]:
        import z3

        solver = new_solver(z3_context, RLIMIT)
        solver.from_string(text)
        choices, values = [z3.Bool(f"kept{n}", z3_context) for n in range(len(doubtful))], {}
        for n, comparison in enumerate(doubtful):
            new = z3.Bool(f"new{n}", z3_context)
            for value, choice in ((IMPOSSIBLE, z3.Not(new)), (CERTAIN, new)):
                if solver.check([*choices[:n], choice, *choices[n + 1 :]]) == z3.unsat:
                    choices[n], values[comparison] = choice, value
                    break
        return values

    return with_z3(search, MAX_SECONDS / 3)


@lru_cache(maxsize=4096)
def _decided(formula: Term) -> Term:
    """The formula as a decision tree, in which no branch asks the same thing twice."""
    found = comparisons_in(formula)
    if not found or (len(found) > MAX_DECIDED and formula.op != "at_least"):
        return formula
    pivot = found[0]
    high, low = (_decided(cofactor(formula, pivot, value)) for value in (CERTAIN, IMPOSSIBLE))
    if high is low:
        return high
    if CERTAIN in (high, low):
        return any_of(pivot, low) if high is CERTAIN else any_of(~pivot, high)
    return any_of(all_of(pivot, high), all_of(~pivot, low))
