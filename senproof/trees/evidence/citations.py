"""The library's theorems that give the integrals of a tree's spare and PAND gates."""

from collections.abc import Iterator

from senproof.laws import citations
from senproof.trees.structure.blocks import Leaf, PandModule, SpareModule


def theorems_of(leaf: Leaf) -> tuple[str, ...]:
    """Those of all the integrals that are listed for the leaf. Empty if one of them has none."""
    names = dict.fromkeys(_each_integral(leaf))
    return () if None in names else tuple(filter(None, names))


def is_unproved(leaf: Leaf) -> bool:
    """Whether the leaf's law rests on an integral that no theorem gives."""
    return None in _each_integral(leaf)


def has_spare(leaf: Leaf) -> bool:
    """Whether an integral that is listed for the leaf is a spare's."""
    return any(name != citations.PAND for name in _each_integral(leaf))


def _each_integral(leaf: Leaf) -> Iterator[str | None]:
    """A gate with more inputs is a chain of gates of two, each the first input of the next."""
    if isinstance(leaf, SpareModule):
        for spare, dormancy in leaf.spares:
            yield citations.ageing_spare(
                cold=dormancy == 0 or spare.distribution == "fixed",  # it does not age
                hot=dormancy == 1,
                exponential=spare.distribution == "exponential",
            )
    elif isinstance(leaf, PandModule):
        yield from [citations.PAND] * (len(leaf.inputs) > 1)
        for block in leaf.inputs:
            for inner in block.leaves:
                yield from _each_integral(inner)
