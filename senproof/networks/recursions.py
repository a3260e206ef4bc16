"""Terminal and broadcast reliability of the inner stages of a SEN+, in O(log N) steps."""

from decimal import Decimal


def terminal(stages: int, r: Decimal) -> Decimal:
    """One of the two disjoint paths through the inner stages works."""
    return 1 - (1 - r**stages) ** 2


def broadcast(stages: int, r: Decimal) -> Decimal:
    """The signal reaches every output switch.

    Each half holds a binary tree of switches. `one` and `both` are the probabilities that a
    subtree serves all its outputs when one half, or both, still carry the signal at its root.
    """
    one = both = Decimal(1)
    for _ in range(stages):
        one, both = r * one**2, r * r * both**2 + 2 * r * (1 - r) * one**2
    return both
