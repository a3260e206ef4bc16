"""Which elements of a tree matter to its top event, and what each of them reads."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from senproof.errors import InputError
from senproof.trees.model import (
    DEPENDENCY_KINDS,
    RESTRICTION_KINDS,
    SPARE_KINDS,
    Gate,
    Tree,
    quoted,
)
from senproof.walks import pre_order

_NEVER_FAIL = (*DEPENDENCY_KINDS, *RESTRICTION_KINDS)


class Own(NamedTuple):
    """The failure of a dependent, apart from its triggers."""

    name: str


Node = str | Own  # the name of a pdep stands for its toss


def name_of(node: Node) -> str:
    return node if isinstance(node, str) else node.name


def label(gate: Gate) -> str:
    return f"the {gate.kind} gate {quoted(gate.name)}"


class Wiring:
    """The graph from each element to its inputs and to the triggers that fail it.

    Dependencies and restrictions are left out of the gates' inputs. `relevant` has the elements
    that matter, as docs/spec/dynamic.md defines them, without the dependencies. Construction raises
    InputError for a tree that has no meaning.
    """

    def __init__(self, tree: Tree) -> None:
        if tree.event_trees:
            raise InputError(
                f"{tree.source}: the model has event trees, and so no one top event. Choose a gate "
                f"or a sequence with --top, such as {quoted(tree.event_trees.sequences[0].label)}; "
                "in Python, analyze_event_trees gives all the sequences"
            )
        self.tree = tree
        self.warnings = list(tree.warnings)
        gates = [element for element in tree.elements.values() if isinstance(element, Gate)]
        silent = {gate.name: gate for gate in gates if gate.kind in _NEVER_FAIL}
        self.inputs: dict[str, tuple[str, ...]] = defaultdict(tuple)
        self.triggers: dict[str, dict[str, Gate]] = defaultdict(dict)  # trigger -> its fdep
        self.pdeps: dict[str, dict[str, Gate]] = defaultdict(dict)  # by name
        for gate in gates:
            if gate.kind not in DEPENDENCY_KINDS:
                self.inputs[gate.name] = (
                    tuple(n for n in gate.inputs if n not in silent) if silent else gate.inputs
                )
        for gate in sorted(silent.values(), key=lambda gate: gate.inputs[:1]):
            self._connect(gate, silent)
        self.relevant = self.below([tree.top])
        self._add_outsiders(gates)
        self.gates = [gate for gate in gates if gate.name in self.relevant]
        for gate in self.gates:
            if len(self.inputs[gate.name]) < len(gate.inputs):
                self._left_out(gate, next(silent[n] for n in gate.inputs if n in silent))
        if silent:
            self._check_triggers()

    def causes(self, name: str) -> list[str]:
        """The triggers that can fail an element."""
        found = list(self.triggers.get(name, ()))
        if name in self.pdeps:
            found += [pdep.inputs[0] for pdep in self.pdeps[name].values()]
        return found

    def own(self, name: str) -> Node:
        return Own(name) if self.causes(name) else name

    def reads(self, node: Node) -> Sequence[Node]:
        """What a node's failure is a function of."""
        if isinstance(node, str) and (causes := self.causes(node)):
            return [Own(node), *causes, *self.pdeps.get(node, ())]
        return self.inputs.get(name_of(node), ())

    def below(self, roots: Iterable[str], triggers: bool = True) -> dict[str, None]:
        """The roots and all that they depend on, depth first."""
        return pre_order(
            list(roots)[::-1],
            lambda name: [*self.inputs.get(name, ()), *(self.causes(name) if triggers else ())],
        )

    def _connect(self, gate: Gate, silent: dict[str, Gate]) -> None:
        for name in gate.inputs:
            if name in silent:
                message = f"the {gate.kind} {quoted(gate.name)} has {_a(silent[name])} as an input"
                raise self.tree.error(gate, message)
        for dependent in gate.inputs[1:]:
            if gate.kind == "fdep":
                self.triggers[dependent][gate.inputs[0]] = gate
            elif gate.kind == "pdep":
                self.pdeps[dependent][gate.name] = gate

    def _add_outsiders(self, gates: list[Gate]) -> None:
        """A restriction can forbid a failure, and a spare gate can take a unit or let it rest."""
        spares = [gate for gate in gates if gate.kind in SPARE_KINDS]
        outside = [gate for gate in gates if gate.kind in RESTRICTION_KINDS]
        outside += [gate for gate in spares if gate.name not in self.relevant]
        if not outside:
            return
        parents = defaultdict(list)
        for gate in gates:
            for name in self.inputs.get(gate.name, ()):
                parents[name].append(gate.name)
        above: set[str] = set()  # has something that matters at or below it
        while True:
            above.update(pre_order(self.relevant, lambda n: () if n in above else parents[n]))
            units = {u for gate in spares if gate.name in self.relevant for u in gate.inputs}
            joining = [
                gate.name
                for gate in outside
                if gate.name not in self.relevant
                and (
                    gate.name in above
                    if gate.kind in RESTRICTION_KINDS
                    else not above.isdisjoint(self.inputs[gate.name][1:])
                    or not units.isdisjoint(self.inputs[gate.name][:1])
                )
            ]
            if not joining:
                return
            self.relevant.update(self.below(joining))

    def _left_out(self, gate: Gate, listed: Gate) -> None:
        remaining = len(self.inputs[gate.name])
        if not remaining:
            raise self.tree.error(gate, f"{label(gate)} has only {listed.kind}s as inputs")
        if gate.kind == "or":
            return
        message = (
            f"{label(gate)} lists {_a(listed)}, which is left out of its inputs, as Storm does"
        )
        if gate.kind == "vote" and gate.threshold == len(gate.inputs):
            message += f"; it needed all its inputs, so it is an AND of the other {remaining}"
        elif gate.kind == "vote":
            message += f"; it still needs {gate.threshold} of the other {remaining}"
        self.warnings.append(self.tree.about(gate, message))

    def _check_triggers(self) -> None:
        negations = [gate for gate in self.gates if gate.kind == "not"]
        if negations:
            triggering = self.below(t for name in self.relevant for t in self.causes(name))
            for gate in negations:
                if gate.name in triggering:
                    message = "its failure can end, and that of a dependent cannot"
                    raise self.tree.error(gate, f"{label(gate)} is in a trigger: {message}")


def _a(gate: Gate) -> str:
    return f"{'an' if gate.kind == 'fdep' else 'a'} {gate.kind}"
