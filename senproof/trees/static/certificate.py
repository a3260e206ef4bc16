"""Write the `diagram` of a tree's certificate, as docs/spec/static-certificate.md specifies it."""

from collections.abc import Sequence
from typing import Any

from senproof.trees.static.modules import Floats, Module


def certificate(modules: Sequence[Module], leaves: int, tails: Floats) -> dict[str, Any]:
    """`tails` are those of every leaf and module."""
    rows: list[list[str | int]] = []
    complements: dict[int, int] = {}

    def add(*row: str | int) -> int:
        rows.append(list(row))
        return leaves + len(rows) - 1

    def complement(node: int) -> int:
        if node not in complements:
            complements[node] = add("complement", node)
        return complements[node]

    written = list(range(leaves))  # the node of each leaf and module
    entries = []
    for module, (failed, working) in zip(modules, tails[leaves:].tolist(), strict=True):
        order = [written[variable] for variable in module.variables]
        nodes = list(order)
        for op, inputs, threshold in module.graph.gates:
            parts = [nodes[k] if k >= 0 else complement(nodes[~k]) for k in inputs]
            nodes.append(add(op, threshold, *parts) if op == "at_least" else add(op, *parts))
        written.append(nodes[-1])
        curve = {"failed": failed, "working": working}
        entries.append({"gate": nodes[-1], "order": order, "curve": curve})
    return {"gates": rows, "modules": entries}
