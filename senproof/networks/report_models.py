"""The report's models with their index sets read off the wired network.

The report does not say which inner stage of a SEN+ forms the N/4 parallel pairs of its network
diagram. Here it is the first: a pair is the two switches that the same input switches feed.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from importlib import import_module
from itertools import count

import networkx as nx

from senproof.errors import InputError
from senproof.language import index_set, indices
from senproof.networks import sizes as networks
from senproof.networks.connectivity import Connection, relevant
from senproof.networks.graphs import NetworkMeasure, Switch, connection
from senproof.terms import Term, substitute

PAIRED_STAGE = 1

# The models fix the indices 0 to 4 for their own use; the pair j holds X[2j] and X[2j + 1].
_FIRST_PAIR = 5

# (network, measure) -> the module of senproof.theorems, and its DFT and DRBD
_MODELS = {
    ("sen", "terminal"): ("terminal", "Q_dSEN_Terminal", "Q_SEN_Terminal"),
    ("sen", "broadcast"): ("terminal", "Q_dSEN_Terminal", "Q_SEN_Terminal"),
    ("sen", "network"): ("network", "Q_dsSEN_Network", "Q_sSEN_Network"),
    ("sen+", "terminal"): ("terminal", "Q_dSENplus_Terminal", "Q_SENplus_Terminal"),
    ("sen+", "broadcast"): ("broadcast", "Q_dSENplus_Broadcast", "Q_SENplus_Broadcast"),
    ("sen+", "network"): ("network", "Q_dSEN_Network2", "Q_SEN_Network2"),
}


@dataclass(frozen=True)
class ReportDiagram:
    """One of the report's models on a wired network.

    `model` is the theorem's term with `sets` put in for its index sets, and `blocks` gives the
    switch of each lifetime in it.
    """

    name: str
    model: Term
    sets: Mapping[str, tuple[int, ...]]
    blocks: Mapping[Term, Switch]
    connection: Connection


def _halves(wired: Connection, inner: list[Switch]) -> list[list[Switch]]:
    """The two parts into which the inner stages of a SEN+ fall."""
    return sorted(map(sorted, nx.weakly_connected_components(wired.graph.subgraph(inner))))


def _pairs(wired: Connection, switches: Iterable[Switch]) -> list[list[Switch]]:
    fed_by: dict[frozenset[Switch], list[Switch]] = {}
    for switch in switches:
        fed_by.setdefault(frozenset(wired.graph.pred[switch]), []).append(switch)
    return list(fed_by.values())


def _read(
    problem: NetworkMeasure, wired: Connection, used: list[Switch]
) -> tuple[dict[str, list[Switch]], list[list[Switch]]]:
    """The switches of each index set, and the parallel pairs."""
    first = [switch for switch in used if switch.stage == 0]
    if problem.network == "sen":
        rest = used[len(first) :]
        return {"L1": first, "L2": rest} if problem.measure == "network" else {"L": rest}, []
    last = [switch for switch in used if switch.stage == problem.stages - 1]
    inner = used[len(first) : -len(last)]
    upper, lower = _halves(wired, inner)
    if problem.measure == "terminal":
        return {"L1": upper, "L2": lower}, []
    if problem.measure == "broadcast":
        return {"L1": upper, "L2": lower, "L3": last}, []
    upper, lower = ([s for s in half if s.stage != PAIRED_STAGE] for half in (upper, lower))
    pairs = _pairs(wired, (switch for switch in inner if switch.stage == PAIRED_STAGE))
    return {"L1": first[1:], "L2": upper, "L3": lower, "L4": last}, pairs


def check_has_diagram(problem: NetworkMeasure) -> None:
    if problem.network == "sen+2":
        raise InputError(
            "the report has no diagram for SEN+2, so there is nothing to compare; "
            "`senproof evaluate --network sen+2 --exact` computes the wired network's reliability"
        )
    networks.diagram(problem.network, problem.measure, problem.size)


def report_diagram(network: str, measure: str, size: int, kind: str = "drbd") -> ReportDiagram:
    """The report's "drbd" or "dft" for a measure, each of its indices a switch of the network."""
    problem = NetworkMeasure(network, measure, size)
    check_has_diagram(problem)
    if kind not in ("dft", "drbd"):
        raise InputError(f"the kind of model must be dft or drbd, not {kind!r}")
    wired = connection(network, measure, size)
    used = sorted(node for node in relevant(wired) if isinstance(node, Switch))
    members, pairs = _read(problem, wired, used)

    module, *names = _MODELS[network, measure]
    name = names[kind == "drbd"]
    generic = getattr(import_module(f"senproof.theorems.{module}"), name)
    report = import_module("senproof.theorems.notation")

    number = count(2 * _FIRST_PAIR)
    index = {switch: next(number) for group in (*pairs, *members.values()) for switch in group}
    sets = {label: tuple(index[switch] for switch in group) for label, group in members.items()}
    if pairs:
        sets["L"] = tuple(index[pair[0]] // 2 for pair in pairs)
    blocks = {report.X[n]: switch for switch, n in index.items() if switch.stage > 0}
    if measure != "network":
        blocks[report.Y] = used[0]
    elif network == "sen":
        blocks |= {report.Yi[index[switch]]: switch for switch in members["L1"]}
    else:
        blocks[report.Yi[0]] = used[0]
        blocks |= {report.X[index[switch]]: switch for switch in members["L1"]}
    if (network, measure) == ("sen+", "terminal"):
        blocks[report.Z] = used[-1]
    model = substitute(generic, {index_set(s).data: indices(*sets[s]) for s in sets})
    return ReportDiagram(name.replace("plus", "+"), model, sets, blocks, wired)
