"""The order in which an event is expanded on its atoms.

An expansion has about as many cases as the event's binary decision diagram has nodes, and a
diagram is far cheaper to build. So diagrams choose among a few orders, improve the best one, and
tell early when no order will do. All limits count steps, never time.
"""

from collections.abc import Container

from senproof.gate_graphs.counted import CountedDiagram, OutOfSteps
from senproof.gate_graphs.graph import arranged, atoms_of, graph_of
from senproof.gate_graphs.orders import orders
from senproof.terms import Term

_BUILDING_STEPS = 200_000
_MAX_FAILURES = 7
_SIFTING_STEPS = 1_000_000
_SIFTING_GAIN = 4  # the most that sifting is hoped to divide a size by
# Proving one case takes as long as several hundred steps of a diagram.
_STEPS_FOR_A_CASE = 60


def good_order(root: Term, atoms: Container[Term], max_nodes: int) -> list[Term] | None:
    """The atoms of the root; None if no order was found that needs at most `max_nodes` nodes."""
    variables = atoms_of(root, atoms.__contains__)
    graph = graph_of(root, variables)
    best: tuple[int, list[int], CountedDiagram] | None = None
    for tried, order in enumerate(orders(graph, thorough=True)):
        if best is None and tried == _MAX_FAILURES:
            break
        steps = min(_BUILDING_STEPS, _STEPS_FOR_A_CASE * best[0]) if best else _BUILDING_STEPS
        try:
            diagram = CountedDiagram(arranged(graph, order), steps)
        except OutOfSteps:
            continue
        size = len(diagram.below(diagram.root))
        if size <= min(1.5 * len(order), max_nodes):
            return [variables[n] for n in order]
        if best is None or size < best[0]:
            best = (size, order, diagram)
    if best is None or best[0] > _SIFTING_GAIN * max_nodes:
        return None
    size, order, diagram = best
    size = diagram.sift(min(_SIFTING_STEPS, _STEPS_FOR_A_CASE * size))
    return [variables[order[n]] for n in diagram.order] if size <= max_nodes else None
