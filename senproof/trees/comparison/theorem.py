"""The relation between two trees as a statement of the language, where that has their gates.

docs/spec/diff.md says what it claims. This module loads no prover.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from senproof import language
from senproof.language import Statement, dft_event, gates
from senproof.terms import Term, deep_recursion, make, subterms
from senproof.trees.model import RESTRICTION_KINDS, SPARE_KINDS, BasicEvent, Gate, Tree
from senproof.trees.structure.blocks import (
    TIME,
    EntangledModule,
    X,
    equations,
    failure_of,
    gather,
    substituted,
)
from senproof.trees.structure.parts import Cut, Partition
from senproof.trees.structure.private_gates import threshold
from senproof.trees.structure.wiring import Wiring, name_of

Witness = Sequence[str] | None
# What a lifetime stands for: an event, or a spare gate's units with their dormancies.
_Units = tuple[tuple[str, object], ...]


class NotStatable(Exception):
    """The argument says what the language lacks."""


class Claim(NamedTuple):
    statement: Statement
    legend: tuple[tuple[Term, str], ...]


class Stating:
    """Construction raises NotStatable. `timed` has the lifetimes whose order can matter."""

    def __init__(self, old: Tree, new: Tree) -> None:
        """The trees are lawless."""
        self._numbers: dict[_Units, int] = {}
        with deep_recursion():
            self._tops = [_Translation(tree, self).top() for tree in (old, new)]
        if any(
            n > 1 for n in Counter(name for units in self._numbers for name, _ in units).values()
        ):
            raise NotStatable("a spare gate that differs")
        compared = set(subterms(*(x for x in subterms(*self._tops) if x.op == "before")))
        self.timed = [X[k] for k in self._numbers.values() if X[k] in compared]

    def lifetime(self, units: _Units) -> Term:
        return X[self._numbers.setdefault(units, len(self._numbers))]

    def claim(self, name: str, only_old: Witness, only_new: Witness, distinct: bool) -> Claim:
        old, new = self._tops
        parts = [
            language.subset(alone, other)
            if witness is None
            else language.subset(
                self._course(witness), make("inter", alone, make("complement", other))
            )
            for witness, alone, other in ((only_old, old, new), (only_new, new, old))
        ]
        equal = only_old is None and only_new is None
        statement = Statement(
            name,
            [language.distinct(*self.timed)] if distinct else [],
            language.eq(old, new) if equal else make("and", *parts),
            title="The failures of two fault trees, compared",
        )
        legend = [
            (
                X[k],
                units[0][0] if len(units) == 1 else f"the spare gate of {', '.join(dict(units))}",
            )
            for units, k in self._numbers.items()
        ]
        return Claim(statement, tuple(legend))

    def _course(self, witness: Sequence[str]) -> Term:
        """The event that exactly these failures have happened by t, in this order."""
        places = {name: n for n, name in enumerate(witness)}
        failed = {
            k: max(places[name] for name, _ in units)
            for units, k in self._numbers.items()
            if all(name in places for name, _ in units)
        }
        ordered = [X[k] for k in sorted(failed, key=failed.__getitem__) if X[k] in self.timed]
        states = [
            failure_of(k) if k in failed else make("complement", failure_of(k))
            for k in self._numbers.values()
        ]
        orders = [dft_event(gates.before(a, b), TIME) for a, b in pairwise(ordered)]
        return gather("inter", [*states, *orders])


class _Translation:
    def __init__(self, tree: Tree, stating: Stating) -> None:
        self._tree, self._stating, self._wiring = tree, stating, Wiring(tree)
        self._partition = Partition(wiring := self._wiring)
        self._known: dict[str, Term] = {}
        self._uses = Counter(
            used
            for name in wiring.relevant
            for used in (*wiring.inputs[name], *wiring.causes(name))
        )
        self._uses[tree.top] += 1
        for name in wiring.relevant:
            element = tree.elements[name]
            if isinstance(element, BasicEvent) and element.transient:
                raise NotStatable("a transient event")
            if isinstance(element, Gate) and element.kind in RESTRICTION_KINDS:
                raise NotStatable(f"a {element.kind}")
        for gate in self._partition.dormancy.gates:
            if any(self._uses[n] > 1 or not self._is_plain(n) for n in wiring.inputs[gate.name]):
                raise NotStatable("a spare gate with units that are shared, dependent or gates")

    def _is_plain(self, name: str) -> bool:
        return isinstance(self._tree.elements[name], BasicEvent) and not self._wiring.causes(name)

    def top(self) -> Term:
        partition = self._partition
        outputs = [Cut(node) for part in partition.parts for node in part.outputs]
        block, leaves = equations(partition, Cut(self._tree.top), outputs), {}
        for k, leaf in enumerate(block.leaves):
            if not isinstance(leaf, EntangledModule):
                life = self._stating.lifetime(((leaf.name, None),))
            elif isinstance(node := leaf.cut.node, str):
                life = self._input(node)
            else:
                life = self._own(name_of(node))
            leaves[failure_of(k)] = dft_event(life, TIME)
        return substituted(block.event, leaves)

    def _input(self, name: str) -> Term:
        """The minimum of two lifetimes would make a trigger and its dependent simultaneous."""
        if self._wiring.causes(name):
            raise NotStatable("a dependency below a dynamic gate")
        if name not in self._known:
            self._known[name] = self._own(name)
        return self._known[name]

    def _own(self, name: str) -> Term:
        gate = self._tree.elements[name]
        if isinstance(gate, BasicEvent):
            return self._stating.lifetime(((name, None),))
        names = self._wiring.inputs[name]
        if gate.kind in SPARE_KINDS:
            units = (self._tree.elements[unit] for unit in names[1:])
            spares = [
                (e.name, self._partition.dormancy.of(e)) for e in units if isinstance(e, BasicEvent)
            ]
            if any(dorm != 1 for _, dorm in spares):
                return self._stating.lifetime(((names[0], None), *spares))
        if gate.kind == "true":
            raise NotStatable("a house event below a dynamic gate")
        first, *rest = inputs = list(map(self._input, names)) or [gates.NEVER]
        if gate.kind == "pand":
            for later in rest:
                exclusive = gates.d_and(later, gates.before(first, later))
                first = gates.pand(first, later) if gate.inclusive else exclusive
            return first
        if gate.kind == "por" and rest:
            order = gates.inclusive_before if gate.inclusive else gates.before
            return order(first, _vote(1, rest))
        return _vote(threshold(gate, len(inputs)), inputs)


def _vote(count: int, lives: Sequence[Term]) -> Term:
    if count > len(lives):
        return gates.NEVER
    if count in (1, len(lives)):
        return (gates.d_or if count == 1 else gates.d_and)(*lives) if len(lives) > 1 else lives[0]
    earliest: list[Term] = []  # the first, second, … failure among the inputs so far
    for life in lives:
        later = [life, *(gates.d_and(each, life) for each in earliest)]
        earliest = [*map(gates.d_or, earliest, later), later[-1]][:count]
    return earliest[-1]
