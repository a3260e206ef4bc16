"""The tree that matters, with its abbreviations written out and its demands and groups found."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction

from senproof.replay.certificates.dynamic.elements import DEPENDENCIES, EVENTS, SPARES, Element
from senproof.replay.certificates.dynamic.graphs import connected_sets, postorder
from senproof.replay.certificates.dynamic.values import Value


@dataclass(frozen=True)
class Demand:
    trigger: int | None  # None for the demand of a fixed event
    probability: Value
    toss: str | None = field(default=None, compare=False)  # the name of its pdep


@dataclass(frozen=True)
class Node:
    """A basic event, a gate or a restriction. Other nodes are named by their positions."""

    name: str = field(compare=False)
    kind: str  # event, other, vote (also for `and` and `or`), not, pand, por, spare, seq, mutex
    inputs: tuple[int, ...] = ()
    threshold: int = 0
    inclusive: bool = True
    rate: Value = Fraction(0)
    phases: int = 1
    dormancy: Value = Fraction(1)
    transient: bool = False
    demands: tuple[Demand, ...] = ()  # those of which it is the target
    group: int | None = None  # None if that is active from the start, or the event is hidden

    @property
    def basic(self) -> bool:
        return self.kind in ("event", "other")

    @property
    def triggers(self) -> list[int]:
        return [demand.trigger for demand in self.demands if demand.trigger is not None]


@dataclass(frozen=True)
class Tree:
    nodes: list[Node]
    top: int
    named: dict[str, int]
    declared: dict[int, int]  # G° for each gate G that is a dependent
    hidden: set[int]  # the hidden basic events
    relays: dict[str, int]  # that of each pdep with several dependents
    tossed_together: list[list[int]]  # the targets of each pdep


def build_tree(elements: Mapping[str, Element], top: str) -> Tree:
    """From the elements that matter."""
    names = [name for name, element in elements.items() if element.kind not in DEPENDENCIES]
    named = {name: n for n, name in enumerate(names)}
    cold = _at_or_below_spares(elements, {"csp"}) - _at_or_below_spares(elements, SPARES - {"csp"})
    nodes = [_node(name, elements[name], named, name in cold) for name in names]
    tree = Tree(nodes, named[top], named, {}, set(), {}, [])
    demands: dict[int, list[Demand]] = defaultdict(list)
    for name, element in elements.items():
        if element.kind not in DEPENDENCIES:
            continue
        trigger, *dependents = element.inputs
        targets = [_target(tree, named[x]) for x in dependents if x in named]
        demand = Demand(named[trigger], element.probability)
        if element.kind == "pdep":
            tree.tossed_together.append(targets)
            demand = replace(demand, toss=name)
            if len(dependents) > 1:
                relay = tree.relays[name] = _hidden_event(tree, name)
                demands[relay].append(demand)
                demand = Demand(relay, Fraction(1))
        for target in targets:
            demands[target].append(demand)
    groups = _dormant_groups(tree)
    for n, node in enumerate(nodes):
        nodes[n] = replace(node, demands=(*node.demands, *demands[n]), group=groups.get(n))
    return tree


def _at_or_below_spares(elements: Mapping[str, Element], kinds: set[str]) -> set[str]:
    spares = [x for gate in elements.values() if gate.kind in kinds for x in gate.inputs[1:]]
    return set(postorder(spares, lambda x: elements[x].inputs))


def _node(name: str, element: Element, named: Mapping[str, int], cold: bool) -> Node:
    if element.kind in EVENTS:
        return Node(
            name,
            "other" if element.kind == "other" else "event",
            rate=element.rate,
            phases=element.phases,
            dormancy=Fraction(not cold) if element.dormancy is None else element.dormancy,
            transient=element.transient,
            demands=(Demand(None, element.probability),) if element.kind == "fixed" else (),
        )
    inputs = tuple(named[x] for x in element.inputs)
    thresholds = {"and": len(inputs), "or": 1, "vote": element.threshold}
    if element.kind in thresholds:
        return Node(name, "vote", inputs, thresholds[element.kind])
    kind = "spare" if element.kind in SPARES else element.kind
    return Node(name, kind, inputs, inclusive=element.inclusive)


def _hidden_event(tree: Tree, name: str) -> int:
    tree.hidden.add(len(tree.nodes))
    tree.nodes.append(Node(name, "event"))
    return len(tree.nodes) - 1


def _target(tree: Tree, dependent: int) -> int:
    """The basic event that a dependency fails. A gate G becomes or(G°, h), and h is the target."""
    node = tree.nodes[dependent]
    if node.basic:
        return dependent
    if dependent not in tree.declared:
        tree.declared[dependent] = len(tree.nodes)
        tree.nodes.append(node)
        inputs = (tree.declared[dependent], _hidden_event(tree, node.name))
        tree.nodes[dependent] = Node(node.name, "vote", inputs, 1)
    return tree.nodes[dependent].inputs[1]


def _dormant_groups(tree: Tree) -> dict[int, int]:
    """The group of each node whose group is not active from the start."""
    joins = [(n, n) for n in range(len(tree.nodes))]
    for n, node in enumerate(tree.nodes):
        if node.kind in ("vote", "not", "pand", "por"):
            joins += [(n, x) for x in node.inputs]
    group = connected_sets(joins)
    dormant = {group[x] for node in tree.nodes if node.kind == "spare" for x in node.inputs}
    dormant.discard(group[tree.top])
    return {n: g for n, g in group.items() if g in dormant and n not in tree.hidden}
