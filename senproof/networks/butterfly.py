"""The probability that the inner stages of a SEN+ connect every input with every output.

The inner stages are two halves A and B, each a butterfly of m = n − 1 stages. They fail exactly
when a failed switch of A and one of B have positions on a common path. A position's label says
which halves have a failure at it or downstream of it: none (0), A (1), B (2) or both (3).

A butterfly is its last stage on top of two smaller ones that see the same labels, merged in pairs:

    Z_k(labels) = Σ P(the last stage survives and hands on `merged`) · Z_(k−1)(merged)²

The labels are the leaves of a binary tree, and Z_k does not change when two subtrees swap. So it
is kept for classes only: a class of depth d is an unordered pair of classes of depth d − 1, which
gives 4, 10, 55, 1,540 and 1,186,570 classes. A function of such pairs is a symmetric matrix.

The failure probability has its own recursion. Nothing is subtracted, so both tails keep their
digits.
"""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from senproof.networks.tails import CERTAIN, ScalarTails

Array = NDArray[np.float64]

MOST_STAGES = 7  # one more would take a matrix with 1,186,570 rows

_MERGED = np.bitwise_or.outer(np.arange(4), np.arange(4))


@cache
def _pairs(classes: int) -> tuple[NDArray[np.intp], ...]:
    """The first and the second members of all unordered pairs; (0, 0) comes first."""
    return np.triu_indices(classes)


def _on_pairs(kernel: Array) -> Array:
    """Two independent uses of a kernel, as a kernel from unordered pairs to unordered pairs."""
    (a, b), (c, d) = map(_pairs, kernel.shape)
    first, second = kernel[a], kernel[b]
    paired: Array = first[:, c] * second[:, d] + first[:, d] * second[:, c]
    paired[:, c == d] /= 2
    return paired


def _orderings(classes: int) -> Array:
    """For each unordered pair of classes, in how many orders it occurs."""
    a, b = _pairs(classes)
    return np.where(a == b, 1.0, 2.0)


def _either_fails(step: Array, loss: Array) -> Array:
    """For each pair of classes, the probability that the stage fails under at least one."""
    return np.asarray(loss[:, None] + np.outer(step.sum(axis=1), loss))


def _doubled(step: Array, loss: Array) -> tuple[Array, Array]:
    """A stage's kernel and failure probabilities for classes one level deeper."""
    return _on_pairs(step), _either_fails(step, loss)[_pairs(len(loss))]


def _position(switch: ScalarTails) -> tuple[Array, Array]:
    """By the label downstream: the probability to survive with each new label, and to fail."""
    r, q = switch
    step = np.diag([r * r, r, r, r * r])
    step[0, 1] = step[0, 2] = r * q
    return step, np.array([q * q, q, q, q * (1 + r)])


def _siblings(switch: ScalarTails) -> tuple[Array, Array]:
    """As `_position`, for the two positions whose labels merge."""
    step, loss = _doubled(*_position(switch))
    return step @ np.eye(4)[_MERGED[_pairs(4)]], loss


def _labelled(stages: int, switch: ScalarTails) -> tuple[Array, Array]:
    """Z and 1 − Z of a butterfly, by the classes of the two subtrees of its labels."""
    step, loss = _position(switch)
    works, fails = step.sum(axis=1)[_MERGED], loss[_MERGED]
    for stage in range(2, stages + 1):
        if stage > 2:
            step, loss = _siblings(switch) if stage == 3 else _doubled(step, loss)
        fails = _either_fails(step, loss) + step @ (fails * (1 + works)) @ step.T
        works = step @ (works * works) @ step.T
    return works, fails


def _last_two_stages(depth: int, switch: ScalarTails) -> tuple[Array, float]:
    """The joint law of the two classes that the last two stages hand on, and their failure."""
    step, loss = _siblings(switch)
    seen = _on_pairs(step[:1])[0]  # nothing has failed downstream of the last stage
    joint = step.T @ (seen[:, None] * step)
    lost = loss[0] * (1 + step[0].sum()) + seen @ (loss * (1 + step.sum(axis=1)))
    for _ in range(depth):
        lost *= 1 + joint.sum()
        joint = _orderings(len(joint))[:, None] * _on_pairs(joint)
    return joint, float(lost)


def halves_connect(stages: int, switch: ScalarTails) -> ScalarTails:
    """The probability that two butterflies of so many stages have no failures on a common path."""
    if stages == 0:
        return CERTAIN
    with np.errstate(under="ignore"):
        if stages < 4:
            works, fails = _labelled(stages, switch)
            return ScalarTails(float(works[0, 0]), float(fails[0, 0]))
        # The last two stages sit on four butterflies, which makes a quadratic form in Z².
        works, fails = _labelled(stages - 2, switch)
        works, fails = works * works, fails * (1 + works)
        joint, lost = _last_two_stages(stages - 4, switch)
        marginal, other_works = joint.sum(axis=1), joint @ works @ joint
        failure = lost * (1 + marginal.sum()) + marginal @ fails @ marginal
        return ScalarTails(
            float(np.vdot(works, other_works)), float(failure + np.vdot(fails, other_works))
        )
