"""The modules of an event: the parts whose descendants are reached only through them."""

from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Sequence

from senproof import kernel
from senproof.gate_graphs.articulations import Articulations
from senproof.kernel.events import CONNECTIVES
from senproof.prover.equations import Equation, chain, result, with_args
from senproof.terms import Term, make
from senproof.walks import post_order, pre_order


def inputs(event: Term) -> tuple[Term, ...]:
    return event.args if event.op in CONNECTIVES else ()


def joined(op: str, parts: Sequence[Term]) -> Term:
    return make(op, *parts) if len(parts) > 1 else parts[0]


def modules_of(root: Term) -> set[Term]:
    """Leaves count as modules, and so does the root."""
    parts = outline(root, ())
    search = Articulations(root, ((part, arg) for part in parts for arg in inputs(part)))
    return {part for part in parts if all(search.piece(part, arg) for arg in inputs(part))}


def outline(root: Term, atoms: Container[Term]) -> list[Term]:
    """The root and its parts down to the atoms, each after its inputs."""
    return post_order(root, lambda part: () if part in atoms else inputs(part))


def operands(event: Term, atoms: Container[Term]) -> list[Term]:
    """The different operands of a nest of the event's connective, with atoms left whole."""

    def nested(part: Term) -> tuple[Term, ...]:
        return part.args if part.op == event.op and part not in atoms else ()

    return [part for part in pre_order(event.args, nested) if not nested(part)]


def tidy(root: Term, atoms: Container[Term], spend: Callable[[int], None]) -> Equation:
    """The same event with nests flattened, and with atoms that always occur together as one.

    Every atom that is saved halves the cases of an expansion that it would have been part of.
    """
    flat: dict[Term, list[Term]] = {}
    users: dict[Term, list[Term]] = defaultdict(list)
    pending = [root]
    while pending:
        gate = pending.pop()
        if gate not in flat and gate not in atoms:
            flat[gate] = operands(gate, atoms) if _regroups([gate]) else list(gate.args)
            spend(len(flat[gate]))
            for part in flat[gate]:
                users[part].append(gate)
            pending += flat[gate]
    groups: dict[tuple[Term, ...], list[Term]] = defaultdict(list)
    for part, gates in users.items():
        if part in atoms and _regroups(gates):
            groups[tuple(gates)].append(part)
    merged: dict[Term, Term] = {}
    for together, group in groups.items():
        merged |= dict.fromkeys(group, joined(together[0].op, group))
    done: dict[Term, Equation] = {}

    def visit(gate: Term) -> Equation:
        if gate in flat and gate not in done:
            step = None
            if _regroups([gate]):
                parts = list(dict.fromkeys(merged.get(part, part) for part in flat[gate]))
                if joined(gate.op, parts) is not gate:
                    step = kernel.regroup(gate, joined(gate.op, parts))
            regrouped = result(gate, step)
            inner = [visit(part) for part in inputs(regrouped)]
            done[gate] = chain(step, with_args(regrouped, inner))
        return done.get(gate)

    return visit(root)


def _regroups(gates: Iterable[Term]) -> bool:
    return {gate.op for gate in gates} in ({"union"}, {"inter"})
