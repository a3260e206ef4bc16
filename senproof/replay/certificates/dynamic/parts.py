"""Split a tree into independent sources, and the equations that join them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from senproof.replay.certificates.dynamic.graphs import connected_sets, postorder
from senproof.replay.certificates.dynamic.tree import Demand, Node, Tree
from senproof.replay.proofs.printing import quoted
from senproof.replay.proofs.terms import Rejected, require

Equations = Mapping[int, Node]  # each a `vote` or a `not`; they may form cycles
Swap = Mapping[int, int]  # where each node goes that it moves; it is its own inverse


@dataclass(frozen=True)
class Model:
    """A piece of the tree that runs by itself. Each node comes after its inputs."""

    nodes: tuple[Node, ...]
    outputs: tuple[int, ...]
    swaps: Sequence[Swap] = field(compare=False)  # perhaps symmetries


class Parts:
    """A thing is a position in `nodes`. It is bound, has an equation, or is a source by itself.

    `nodes` starts with the tree's. It goes on with a basic event for each own failure of a free
    event and for each toss, and with the gates that the equations need.
    """

    def __init__(self, tree: Tree) -> None:
        self.nodes = list(tree.nodes)
        self.part = _bound_things(tree)
        self.equations: dict[int, Node] = {}
        self.own_failures: dict[str, int] = {}
        self.tosses: dict[str, int] = {}
        self._members: dict[int, list[int]] = defaultdict(list)
        triggers = [x for node in tree.nodes for x in node.triggers]
        for x in [*self.part, *postorder(triggers, lambda x: self.nodes[x].inputs)]:
            if self.nodes[x].kind == "not":
                name = quoted(self.nodes[x].name)
                raise Rejected(f"the not gate {name} is bound, or at or below a trigger")
        for x, node in enumerate(tree.nodes):
            if x in self.part:
                self._members[self.part[x]].append(x)
            elif node.basic:
                self.equations[x] = self._causes(node, x in tree.hidden)
            else:
                self.equations[x] = node

    def _add(self, node: Node) -> int:
        self.nodes.append(node)
        if not node.basic:
            self.equations[len(self.nodes) - 1] = node
        return len(self.nodes) - 1

    def _causes(self, event: Node, hidden: bool) -> Node:
        causes = []
        if not hidden:
            own = tuple(demand for demand in event.demands if demand.trigger is None)
            self.own_failures[event.name] = self._add(replace(event, demands=own))
            causes.append(self.own_failures[event.name])
        for demand in event.demands:
            if demand.trigger is not None and demand.toss is not None:
                toss = Node(demand.toss, "event", demands=(Demand(None, demand.probability),))
                self.tosses[demand.toss] = self._add(toss)
                both = (demand.trigger, self.tosses[demand.toss])
                causes.append(self._add(Node(demand.toss, "vote", both, 2)))
            elif demand.trigger is not None:
                causes.append(demand.trigger)
        return Node(event.name, "vote", tuple(causes), 1)

    def regroup(self, gate: int, some: Sequence[int]) -> int:
        """A new gate over some inputs of an `and` or an `or`, which takes their place there."""
        require(gate in self.equations, "its gate is bound, so the inputs cannot be split off")
        node, equation, taken = self.nodes[gate], self.equations[gate], set(some)
        plain = node.kind == "vote" and node.threshold in (1, len(node.inputs))
        require(plain, "its scope is a list, but its element is no and gate or or gate")
        require(some and taken <= set(equation.inputs), "its scope is no list of the gate's inputs")

        def over(inputs: Sequence[int]) -> Node:
            return Node(node.name, "vote", tuple(inputs), 1 if node.threshold == 1 else len(inputs))

        new = self._add(over(some))
        self.equations[gate] = over([new, *[x for x in equation.inputs if x not in taken]])
        return new

    def source(self, thing: int) -> int:
        """The source of a thing that has no equation, named by one of its things."""
        return self.part.get(thing, thing)

    def constant(self, thing: int) -> bool | None:
        """The value of a source that is certain or impossible, whatever the parameters are."""
        node = self.nodes[thing]
        if thing in self.part or node.kind != "event" or node.rate != Fraction(0):
            return None
        probability = node.demands[0].probability if node.demands else Fraction(0)
        return probability == Fraction(1) if probability in (Fraction(0), Fraction(1)) else None

    def module(self, outputs: Sequence[int]) -> list[int]:
        """All that the outputs rest on, with whole parts. Each thing comes after its inputs."""

        def rests_on(x: int) -> list[int]:
            node = self.nodes[x]
            part = self._members[x] if self.source(x) == x else [self.source(x)]
            return [*node.inputs, *node.triggers, *part]

        return postorder(postorder(outputs, rests_on), lambda x: self.nodes[x].inputs)

    def model(self, outputs: Sequence[int], swaps: Sequence[Swap] = ()) -> Model:
        """The module of the outputs. Equal pieces mostly get equal models."""
        things = self.module(outputs)
        place = {x: n for n, x in enumerate(things)}
        groups: dict[int, int] = {}

        def renumbered(node: Node) -> Node:
            demands = [
                d if d.trigger is None else replace(d, trigger=place[d.trigger])
                for d in node.demands
            ]
            group = None if node.group is None else groups.setdefault(node.group, len(groups))
            inputs = tuple(place[x] for x in node.inputs)
            return replace(node, inputs=inputs, demands=tuple(demands), group=group)

        nodes = tuple(renumbered(self.nodes[x]) for x in things)
        inside = [
            {place[x]: place[y] for x, y in swap.items() if x in place and y in place}
            for swap in swaps
        ]
        return Model(nodes, tuple(place[x] for x in outputs), [swap for swap in inside if swap])


def reached(equations: Equations, root: int) -> list[int]:
    """The things that the equations lead to from the root, in depth-first order."""
    return postorder([root], lambda x: equations[x].inputs if x in equations else ())


def _bound_things(tree: Tree) -> dict[int, int]:
    """The part of each bound thing and of each restriction."""
    nodes = tree.nodes
    if any(node.transient for node in nodes):
        return dict.fromkeys(range(len(nodes)), 0)
    ties = {x: [*node.inputs, *node.triggers] for x, node in enumerate(nodes)}

    def tie(things: Iterable[int]) -> None:
        first, *others = things
        for x in others:
            ties[first].append(x)
            ties[x].append(first)

    in_group = defaultdict(list)
    for x, node in enumerate(nodes):
        if node.basic or node.kind == "spare":
            in_group[node.group].append(x)
        for unit in node.inputs if node.kind == "spare" else ():
            in_group[nodes[unit].group].append(x)
    in_group.pop(None, None)
    for things in [*in_group.values(), *tree.tossed_together]:
        tie(things)
    # Each dormant group has a spare gate, so these are enough to start from.
    dynamic = ("spare", "pand", "por", "seq", "mutex")
    bound = postorder([x for x, node in enumerate(nodes) if node.kind in dynamic], ties.__getitem__)
    return connected_sets((x, y) for x in bound for y in [x, *ties[x]])
