"""How often an event with negations begins and ends, from how often its leaves do.

Birnbaum's measure is only the difference of the two. So a pair of nodes goes down each diagram:
where the event stands after one variable has changed, and where it stood before. Nothing is
subtracted, and small figures keep their digits.
"""

from collections.abc import Sequence

import numpy as np

from senproof.gate_graphs.levels import FlatDiagram
from senproof.trees.static.managers import TooLarge
from senproof.trees.static.modules import Floats, Module, all_tails

MAX_PAIRS = 2_000_000  # at one level
_CELLS = 1 << 14  # nodes times instants, at once


@np.errstate(all="ignore")
def beginnings(modules: Sequence[Module], leaves: Floats) -> Floats:
    """`leaves` is indexed by leaf; failed, working, failures, repairs; instant. Raises TooLarge."""
    tails = all_tails(modules, leaves[:, 0], leaves[:, 1])
    flows = np.concatenate([tails, np.zeros_like(tails)], axis=1)
    flows[: len(leaves)] = leaves
    for n, module in enumerate(modules, len(leaves)):
        given, width = flows[module.variables], max(1, _CELLS // module.diagram.size)
        for start in range(0, leaves.shape[2] if given[:, 2:].any() else 0, width):
            part = slice(start, start + width)
            flows[n, 2:, part] = _changes(module.diagram, given[:, :, part])
    return np.asarray(flows[-1, 2])


def _changes(diagram: FlatDiagram, given: Floats) -> list[Floats]:
    """A pair of equal nodes has the probability of passing that node with no change so far."""
    pairs, weights = np.full((2, 1), diagram.root), np.ones((1, given.shape[2]))
    for level in reversed(diagram.levels):
        failed, working, failures, repairs = given[level.variable]
        tested = diagram.variable[pairs] == level.variable
        moving = tested.any(axis=0)
        tested, here, weight = tested[:, moving], pairs[:, moving], weights[moving]
        high, low = (np.where(tested, side[here], here) for side in (diagram.high, diagram.low))
        same = here[0] == here[1]
        found = [(pairs[:, ~moving], weights[~moving])]
        for branch, share in ((high, failed), (low, working)):
            kept = same | (branch[0] != branch[1])
            found.append((branch[:, kept], weight[kept] * share))
        for after, before, rate in ((high, low, failures), (low, high, repairs)):
            if rate.any():
                found.append((np.array([after[0, same], before[0, same]]), weight[same] * rate))
        keys = np.concatenate(
            [first.astype(int) * diagram.size + last for (first, last), _ in found]
        )
        if len(keys) > MAX_PAIRS:
            limit = f"the limit of {MAX_PAIRS:,} pairs of nodes"
            raise TooLarge(f"with its negations, the frequency is past {limit}")
        keys, which = np.unique(keys, return_inverse=True)
        pairs, weights = np.array(divmod(keys, diagram.size)), np.zeros((len(keys), len(failed)))
        np.add.at(weights, which, np.concatenate([weight for _, weight in found]))
    return [weights[(pairs[0] == now) & (pairs[1] == 1 - now)].sum(axis=0) for now in (1, 0)]
