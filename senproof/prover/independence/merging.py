"""Write like gates over sets that may overlap as one gate over the union of the sets."""

from senproof.kernel.events import operands
from senproof.prover.context import Context
from senproof.terms import BOUND, EVENT, Term, abstract, apply, make


def merge_overlaps(event: Term, context: Context) -> Term:
    """An event that should be equal, which the caller then proves."""
    context.budget.spend()
    op = event.op.removeprefix("big_")
    if op not in ("union", "inter") or not context.budget.within(
        40, event.depth, "levels to merge"
    ):
        return event
    kinds: dict[Term, list[tuple[Term, Term]]] = {}
    kept = []
    for part in operands(event, op):
        found = _as_one_gate(part, op, context)
        if found is None:
            kept.append(part if part is event else merge_overlaps(part, context))
        else:
            kinds.setdefault(found[0], []).append((part, found[1]))
    for body, gates in kinds.items():
        parts, ranges = zip(*gates, strict=True)
        apart = [make("disjoint", *ranges)] if ranges[1:] else []
        apart += [make("pairwise_disjoint", *one.args) for one in ranges if one.op == "big_union"]
        if apart and context.grounds(make("and", *apart)) is None:
            whole = make("union", *ranges) if ranges[1:] else ranges[0]
            parts = (make(f"big_{op}", whole, body),)
        kept += parts
    if set(kept) == set(operands(event, op)):
        return event
    return make(op, *kept) if kept[1:] else kept[0]


def _as_one_gate(event: Term, op: str, context: Context) -> tuple[Term, Term] | None:
    """The body and the set of one big `op` that is equal to the event, if there is one."""
    if event.op == f"big_{op}":
        over, body = event.args
        index, inner = context.inside(over)
        found = _as_one_gate(apply(body, index), op, inner)
        if found is None or found[0] is body or index.data in found[0].free:
            return body, over
        return found[0], make("big_union", over, abstract(found[1], index))
    if event.op == op:
        parts = [_as_one_gate(arg, op, context) for arg in event.args]
        alike = [part for part in parts if part and parts[0] and part[0] is parts[0][0]]
        if len(alike) < len(parts):
            return None
        return alike[0][0], make("union", *[members for _, members in alike])
    if event.sort is EVENT and event.op.endswith("_event") and event.args[0].op == "app":
        life, t = event.args
        return make(event.op, Term("app", [BOUND], life.data), t), make("indices", *life.args)
    return None
