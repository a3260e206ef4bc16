"""The two trees of a comparison, and what is the same in both.

docs/spec/diff-certificate.md defines twins, modules and sameness.
"""

from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Mapping
from functools import cached_property
from graphlib import TopologicalSorter

from senproof.trees.model import SPARE_KINDS, BasicEvent, Gate, Tree
from senproof.trees.structure.parts import Partition
from senproof.trees.structure.private_gates import threshold
from senproof.trees.structure.wiring import Node, Wiring, name_of

# What fails as one event: a basic event alone, or a cancelled module by its shortest sequence.
Failure = tuple[str, ...]


class Side:
    """A lawless tree. Its elements that matter have the same `marks` as their twins."""

    def __init__(self, tree: Tree, marks: Mapping[str, int], cancelled: Mapping[str, Failure]):
        self.tree, self.marks, self._cancelled = tree, marks, cancelled
        self.wiring = Wiring(tree)
        self.partition = Partition(self.wiring)

    def failure(self, name: str) -> Failure:
        return self._cancelled.get(name, (name,))

    def is_event(self, name: str) -> bool:
        return isinstance(self.tree.elements[name], BasicEvent)

    @cached_property
    def named(self) -> dict[int, str]:
        return {self.marks[name]: name for name in self.wiring.relevant}

    @cached_property
    def _groups(self) -> dict[str, frozenset[int]]:
        """Each dormant group, by what can rest in it."""
        dormancy = self.partition.dormancy
        spares = {gate.name for gate in dormancy.gates}
        return {
            unit: frozenset(self.marks[n] for n in members if n in spares or self.is_event(n))
            for unit, members in dormancy.groups.items()
        }

    def shape(self, nodes: Collection[Node]) -> frozenset[Hashable]:
        """Equal for two sets of members, one in each tree, only if they are the same."""
        dormancy, whole, found = self.partition.dormancy, set(nodes), set()
        for name in map(name_of, nodes):
            triggers = self.wiring.causes(name) if name in whole else ()
            element, unit = self.tree.elements[name], dormancy.group_of.get(name)
            resting = unit is not None and isinstance(element, BasicEvent) and dormancy.of(element)
            group = None if unit is None else self._groups[unit]
            found.add((self.marks[name], frozenset(map(self.marks.get, triggers)), group, resting))
        return frozenset(found)


def sides_of(old: Tree, new: Tree) -> tuple[Side, Side]:
    """Raises InputError for a tree that has no meaning."""
    known: dict[Hashable, int] = {}
    sides = []
    for tree in (old, new):
        marks: dict[str, int] = {}
        sides.append(Side(tree, marks, {}))
        marks.update(_marks(sides[-1].wiring, known))
    return sides[0], sides[1]


def twins(old: Side, new: Side) -> list[list[str]]:
    pairs = ((name, new.named.get(mark)) for mark, name in old.named.items())
    return [[name, twin] for name, twin in pairs if twin is not None and not old.is_event(name)]


def _marks(wiring: Wiring, known: dict[Hashable, int]) -> dict[str, int]:
    """Number elements by what they are made of. A tree's second copy of one gets another number."""
    marks: dict[str, int] = {}
    copies: Counter[Hashable] = Counter()
    inputs = {name: wiring.inputs.get(name, ()) for name in wiring.relevant}
    for name in TopologicalSorter(inputs).static_order():
        element = wiring.tree.elements[name]
        if isinstance(element, BasicEvent):
            form: Hashable = (name, element.transient)
        else:
            form = _form(element, (marks[lower] for lower in inputs[name]))
        copies[form] += 1
        marks[name] = known.setdefault((form, copies[form]), len(known))
    return marks


def _form(gate: Gate, marks: Iterable[int]) -> Hashable:
    inputs = tuple(marks)
    if gate.kind in ("and", "or", "vote"):
        return "vote", threshold(gate, len(inputs)), tuple(sorted(inputs))
    kind = "spare" if gate.kind in SPARE_KINDS else gate.kind
    return kind, gate.inclusive, tuple(sorted(inputs)) if kind == "mutex" else inputs
