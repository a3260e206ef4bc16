"""The gates of a model as they are on a path that has set some house events."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

from senproof.trees.model import Element, Gate
from senproof.walks import post_order


class Houses:
    """A setting is a number with a bit for each house event that differs from the model's.

    A gate above such an event gets a copy, which `add` names. All other gates stay shared.
    `spend` is told of the work.
    """

    def __init__(
        self,
        elements: Mapping[str, Element],
        houses: Iterable[str],
        add: Callable[[Gate], str],
        spend: Callable[[int], None],
    ) -> None:
        self._elements, self._add, self._spend = elements, add, spend
        self._below = {name: 1 << n for n, name in enumerate(houses)}  # the bits that matter to it
        self._copies: dict[tuple[str, int], str] = {}

    def with_value(self, setting: int, house: str, value: bool) -> int:
        differs = value != (self._gate(house).kind == "true")
        return setting | self._below[house] if differs else setting & ~self._below[house]

    def under(self, setting: int, root: str) -> str:
        """The element that stands for this one."""
        if not setting:
            return root
        below, copies = self._below, self._copies
        for name in post_order(root, lambda name: () if name in below else self._inputs(name)):
            for part in () if name in below else self._inputs(name):
                below[name] = below.get(name, 0) | below[part]
            below.setdefault(name, 0)

        def missing(name: str) -> bool:
            return bool(own := below[name] & setting) and (name, own) not in copies

        def copy_of(name: str) -> str:
            return copies.get((name, below[name] & setting), name)

        order = post_order(root, lambda n: filter(missing, self._inputs(n) if missing(n) else ()))
        for gate in map(self._gate, filter(missing, order)):
            self._spend(len(gate.inputs))
            kind = {"true": "false", "false": "true"}.get(gate.kind, gate.kind)
            copy = replace(gate, kind=kind, inputs=tuple(map(copy_of, gate.inputs)))
            copies[gate.name, below[gate.name] & setting] = self._add(copy)
        return copy_of(root)

    def _inputs(self, name: str) -> tuple[str, ...]:
        element = self._elements[name]
        return element.inputs if isinstance(element, Gate) else ()

    def _gate(self, name: str) -> Gate:
        if not isinstance(element := self._elements[name], Gate):
            raise TypeError(f"{name} is no gate")
        return element
