"""The cheapest way to make an event occur, negations or not."""

import math
from collections.abc import Sequence

import numpy as np

from senproof.trees.static.modules import Module


def cheapest_assignment(
    modules: Sequence[Module], costs: Sequence[tuple[float, float]]
) -> set[int] | None:
    """The leaves that have then failed; None if there is no way of finite cost.

    Each leaf has a cost for working and one for having failed, and one of the two is 0.
    """
    prices, tables = [np.array(pair) for pair in costs], []
    for module in modules:
        given = [prices[k] for k in module.variables]
        values = np.full((module.diagram.size, 2), math.inf)  # of reaching each terminal
        values[0, 0] = values[1, 1] = 0
        for n, nodes, high, low in module.diagram.levels:
            values[nodes] = np.minimum(values[low] + given[n][0], values[high] + given[n][1])
        prices.append(values[module.diagram.root])
        tables.append(values)
    if prices[-1][1] == math.inf:
        return None
    failed, pending = set(), [(len(modules) - 1, 1)]
    while pending:
        n, wanted = pending.pop()
        diagram, values = modules[n].diagram, tables[n][:, wanted]
        node = diagram.root
        while node > 1:
            variable = modules[n].variables[diagram.variable[node]]
            branches = int(diagram.low[node]), int(diagram.high[node])
            side = int(np.argmin(values[list(branches)] + prices[variable]))
            if variable >= len(costs):
                pending.append((variable - len(costs), side))
            elif side:
                failed.add(variable)
            node = branches[side]
    return failed
