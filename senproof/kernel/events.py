"""Rules that read the shape of events: independence of disjoint parts, and two identities."""

from collections.abc import Sequence
from functools import lru_cache

from senproof.kernel.solvers import entailed
from senproof.kernel.theorem import KernelError, Theorem, _conclude, require
from senproof.terms import (
    BOUND,
    CERTAIN,
    EMPTY,
    EVENT,
    FOLDS,
    GATES,
    IMPOSSIBLE,
    LIFE,
    VOTES,
    Term,
    Var,
    make,
)

CONNECTIVES = ("union", "inter", "complement", "at_least", "certain", "impossible")
_OF_LIFETIMES = (
    *(*GATES, "min", "max", "before", "simultaneous", "after", "wsp", "r_wsp", "plus"),
    *("never", "at", "dft_event", "drbd_event", "fails"),
)


def family_of(rule: str, independent: Theorem) -> tuple[Term, Var]:
    """S and E, or S and X, if the theorem says that the E[i], or the X[i], are independent."""
    match independent.conclusion:
        case Term("independent" | "independent_lifetimes", (over, Term("app", (index,), family))):
            if index is BOUND:
                return over, family
    raise KernelError(f"{rule}: the first premise is not the independence of a family E[i] or X[i]")


@lru_cache(maxsize=1 << 12)
def support(event: Term, family: Var) -> Term:
    """The set of the indices i such that the event, or the lifetime, is built from member i."""
    op, args = event.op, event.args
    random = [arg for arg in args if arg.sort in (LIFE, EVENT)]
    # `conditioning` and `exchange` replace members, which is right only at an outcome.
    if family.sort is LIFE and any(family in a.free for a in args if a.sort not in (LIFE, EVENT)):
        raise KernelError("independence: an instant, an index or a condition mentions the family")
    if op == "app" and event.data == family:
        return make("indices", *args)
    if op in CONNECTIVES or (op in _OF_LIFETIMES and family.sort is LIFE):
        parts = list(dict.fromkeys([support(arg, family) for arg in random])) or [EMPTY]
        return make("union", *parts) if len(parts) > 1 else parts[0]
    if op in ("big_union", "big_inter", *VOTES, *FOLDS):  # countable, so inside the σ-algebra
        inner = support(args[1], family)
        return args[0] if inner is make("indices", BOUND) else make("big_union", args[0], inner)
    if op == "where":  # a proposition is the same at every outcome
        return make("where", args[0], support(args[1], family), support(args[2], family))
    raise KernelError(f"independence: a part of an event ({op}) is not built from the family")


@lru_cache(maxsize=1 << 18)
def _bits(term: Term, family: Var) -> int | None:
    """A literal set, or a literal support, as the bits of an integer; otherwise None."""
    if term.op == "nat":
        return 1 << term.data if term.data < 1 << 16 else None
    if term.op not in (*CONNECTIVES, "indices") and (term.op, term.data) != ("app", family):
        return None
    total = 0
    for arg in term.args:
        bits = _bits(arg, family)
        if bits is None:
            return None
        total |= bits
    return total


def literally_apart(events: Sequence[Term], over: Term, family: Var) -> bool:
    """Whether the supports are literal, disjoint, and inside a literal set."""
    unused = _bits(over, family)
    for event in events:
        bits = _bits(event, family)
        if unused is None or bits is None or bits & ~unused:
            return False
        unused &= ~bits
    return True


def apart(events: Sequence[Term], over: Term, family: Var) -> Term:
    """The side condition of `independence`."""
    supports = [support(event, family) for event in events]
    return make("and", make("disjoint", *supports), make("subset", make("union", *supports), over))


def apart_for_each(groups: Term, body: Term, over: Term, family: Var) -> Term:
    """The side condition of `grouping`."""
    part = support(body, family)
    inside = make("subset", make("big_union", groups, part), over)
    return make("and", make("pairwise_disjoint", groups, part), inside)


def independence(independent: Theorem, events: Sequence[Term], *facts: Theorem) -> Theorem:
    """P(A1 ∩ … ∩ An) = P(A1) ⋯ P(An), for events built from disjoint parts of the family."""
    over, family = family_of("independence", independent)
    events = tuple(events)
    several = len(events) > 1 and all(event.sort is EVENT for event in events)
    require(several, "independence", "it takes two or more events")
    factors = make("mul", *[make("prob", event) for event in events])
    conclusion = make("eq", make("prob", make("inter", *events)), factors)
    if literally_apart(events, over, family):
        return _conclude("independence", conclusion, [independent])
    goal = apart(events, over, family)
    query = entailed("independence", goal, facts)
    return _conclude("independence", conclusion, [independent, *facts], goal=goal, query=query)


def grouping(independent: Theorem, groups: Term, body: Term, *facts: Theorem) -> Theorem:
    """Events or lifetimes A(j) are independent if built from disjoint parts of a family."""
    over, family = family_of("grouping", independent)
    fits = body.sort in (EVENT, family.sort)
    require(fits, "grouping", "the body is not an event, nor a lifetime from a family of those")
    goal = apart_for_each(groups, body, over, family)
    query = entailed("grouping", goal, facts)
    conclusion = make(
        "independent" if body.sort is EVENT else "independent_lifetimes", groups, body
    )
    return _conclude("grouping", conclusion, [independent, *facts], goal=goal, query=query)


@lru_cache(maxsize=1 << 19)
def cofactor(event: Term, pivot: Term, value: Term) -> Term:
    """The event on the outcomes where the pivot is `value`, which is CERTAIN or IMPOSSIBLE."""
    if event is pivot:
        return value
    if event.op not in CONNECTIVES or not event.args:
        return event
    args = [cofactor(arg, pivot, value) for arg in event.args]
    if event.op == "complement":
        return {CERTAIN: IMPOSSIBLE, IMPOSSIBLE: CERTAIN}.get(args[0], make("complement", args[0]))
    open_args = [arg for arg in args if arg is not CERTAIN and arg is not IMPOSSIBLE]
    needed = {"union": 1, "inter": len(args)}.get(event.op, event.data)
    needed -= sum(arg is CERTAIN for arg in args)
    if needed <= 0 or needed > len(open_args):
        return CERTAIN if needed <= 0 else IMPOSSIBLE
    if 1 < needed < len(open_args):
        return Term("at_least", open_args, needed)
    different = list(dict.fromkeys(open_args))
    return Term("union" if needed == 1 else "inter", different) if different[1:] else different[0]


def shannon(event: Term, pivot: Term) -> Theorem:
    """A = (x ∩ A1) ∪ (xᶜ ∩ A0), where A1 and A0 are A with x certain and with x impossible."""
    require(event.sort is EVENT and pivot.sort is EVENT, "shannon", "it takes two events")
    inside = make("inter", pivot, cofactor(event, pivot, CERTAIN))
    outside = make("inter", make("complement", pivot), cofactor(event, pivot, IMPOSSIBLE))
    return _conclude("shannon", make("eq", event, make("union", inside, outside)))


def operands(term: Term, op: str) -> list[Term]:
    """The different operands of a nest of `op`, from left to right."""
    seen: dict[Term, None] = {}
    pending = [term]
    while pending:
        part = pending.pop()
        if part not in seen:
            seen[part] = None
            pending += reversed(part.args) if part.op == op else ()
    return [part for part in seen if part.op != op]


def regroup(left: Term, right: Term) -> Theorem:
    """left = right, if both are unions, or both intersections, of the same operands."""
    require(left.op in ("union", "inter"), "regroup", "the left side is no union or intersection")
    same = set(operands(left, left.op)) == set(operands(right, left.op))
    require(same, "regroup", "the sides have different operands")
    return _conclude("regroup", make("eq", left, right))
