"""Count mirrored states once. A certificate hints at symmetries, and each is confirmed first."""

from collections import Counter
from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import lru_cache

from senproof.replay.certificates.dynamic.layout import Layout, bits, members
from senproof.replay.certificates.dynamic.parts import Model, Swap
from senproof.replay.certificates.dynamic.tree import Tree
from senproof.replay.certificates.dynamic.work import Work
from senproof.replay.proofs.terms import Rejected, require

MAX_SWAPS = 2000

Phases = tuple[tuple[int, int], ...]


def read_swaps(hints: object, tree: Tree) -> list[Swap]:
    """The hints that exchange nodes in pairs. A name that stands for no node is passed over."""
    if not isinstance(hints, list) or not all(isinstance(hint, list) for hint in hints):
        raise Rejected("its swaps must be lists of pairs of names")
    require(len(hints) <= MAX_SWAPS, f"it has more than {MAX_SWAPS} swaps")

    def nodes(name: str) -> Sequence[int]:
        if name not in tree.named:
            return [tree.relays[name]] if name in tree.relays else []
        x = tree.named[name]
        return [x, *tree.nodes[x].inputs] if x in tree.declared else [x]

    swaps: list[Swap] = []
    for hint in hints:
        pairs: list[tuple[int, int]] = []
        for pair in hint:
            match pair:
                case [str(a), str(b)]:
                    pairs += zip(nodes(a), nodes(b), strict=False)
                case _:
                    raise Rejected("its swaps must be lists of pairs of names")
        swap = dict(pairs) | {b: a for a, b in pairs}
        if len(swap) == 2 * len(pairs):
            swaps.append(swap)
    return swaps


class Mirrors:
    """The swaps that are symmetries of a model, as permutations of the bits of its states."""

    def __init__(self, model: Model, layout: Layout, work: Work) -> None:
        self._work, self._size = work, len(layout.needs)
        self._swaps: list[tuple[Swap, int, Callable[[int], int]]] = []
        meant = (
            {what: bit for bit, what in self._meanings(layout, {}).items()} if model.swaps else {}
        )
        for swap in model.swaps:
            images = {bit: meant.get(what) for bit, what in self._meanings(layout, swap).items()}
            # Each bit becomes one that means the same, so a state and its image run alike.
            moves = {bit: image for bit, image in images.items() if image is not None}
            if len(moves) == self._size and swap.keys().isdisjoint(model.outputs):
                moves |= {self._size + x: self._size + y for x, y in swap.items()}
                moves = {bit: image for bit, image in moves.items() if bit != image}
                self._swaps.append((swap, bits(moves), self._gain(moves)))

    def _meanings(self, layout: Layout, swap: Swap) -> dict[int, Hashable]:
        """All that each bit stands for, with the nodes renamed by the swap. No two are equal."""
        self._work.spend(10 * self._size + sum(len(node.inputs) for node in layout.nodes))

        def new(x: int) -> int:
            return swap.get(x, x)

        meanings: dict[int, Hashable] = {}
        groups: dict[int, set[int]] = {}
        for x, node in enumerate(layout.nodes):
            inputs = [new(y) for y in node.inputs]
            gate = tuple(sorted(inputs) if node.kind in ("vote", "mutex") else inputs)
            event = (layout.rates.get(x), node.phases, node.transient)
            meanings[x] = (new(x), node.kind, gate, node.threshold, node.inclusive, event)
            if layout.group[x]:
                groups.setdefault(layout.group[x], set()).add(new(x))
            for unit in layout.units.get(x, ()):
                meanings[unit.use.bit_length() - 1] = ("use", new(x), new(unit.node))
                meanings[unit.offer.bit_length() - 1] = ("offer", new(unit.node))
        for group, nodes in groups.items():
            meanings[group.bit_length() - 1] = ("group", frozenset(nodes))
        repeats: Counter[Hashable] = Counter()
        for d, (target, probability) in layout.demands.items():
            demand = (new(target), tuple(map(new, members(layout.needs[d]))), probability)
            repeats[demand] += 1
            meanings[d] = ("demand", demand, repeats[demand])
        return meanings

    def _gain(self, moves: Mapping[int, int]) -> Callable[[int], int]:
        """By how much a set of the moved bits grows, as a number, when they move."""

        @lru_cache(1 << 11)
        def gain(moved: int) -> int:
            self._work.spend((2 + moved.bit_count() // 2) * (1 + self._size // 500))
            return sum(1 << moves[bit] for bit in members(moved)) - moved

        return gain

    def greater(self, open_: int, failed: int, phases: Phases) -> tuple[int, int, Phases]:
        """An image of the state that no swap makes greater."""
        key, changed = open_ | failed << self._size, bool(self._swaps)
        while changed:
            self._work.spend((2 + len(self._swaps)) * (1 + len(phases) + self._size // 500))
            changed = False
            for swap, moved, gain_of in self._swaps:
                gain = gain_of(key & moved)
                if gain > 0 or (gain == 0 and phases):
                    image = tuple(sorted([(swap.get(e, e), phase) for e, phase in phases]))
                    if gain > 0 or image > phases:
                        key, phases, changed = key + gain, image, True
        return key & (1 << self._size) - 1, key >> self._size, phases
