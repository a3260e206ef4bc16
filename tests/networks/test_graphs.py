from itertools import product

import networkx as nx
import pytest

from senproof.errors import InputError
from senproof.networks.graphs import NetworkMeasure, redundant_part
from senproof.wired import Connection, Switch, connection, network_graph

NETWORKS = {"sen": 0, "sen+": 1, "sen+2": 2}
MEASURES = ["terminal", "broadcast", "network"]


@pytest.mark.parametrize(("network", "extra"), NETWORKS.items())
def test_each_extra_stage_doubles_the_paths_between_any_two_ports(network, extra):
    graph = network_graph(network, 16)
    switches = [node for node in graph if isinstance(node, Switch)]
    assert sorted(switches) == list(product(range(4 + extra), range(8)))
    assert {(graph.in_degree(s), graph.out_degree(s)) for s in switches} == {(2, 2)}
    for i, j in product(range(16), repeat=2):
        assert len(list(nx.all_simple_paths(graph, ("input", i), ("output", j)))) == 2**extra


def test_a_perfect_shuffle_comes_before_each_stage():
    graph = network_graph("sen", 8)
    assert set(graph.pred[0, 1]) == {("input", 1), ("input", 5)}
    assert nx.shortest_path(graph, ("input", 0b011), ("output", 0b100))[1:-1] == [
        (0, 0b11),
        (1, 0b11),
        (2, 0b10),
    ]


@pytest.mark.parametrize(
    ("network", "measure", "size"), list(product(NETWORKS, MEASURES, [2, 4, 8]))
)
def test_single_points_of_failure_are_counted_as_on_the_graph(network, measure, size):
    wired = connection(network, measure, size)
    singles = [switch for switch in wired.switches if not wired.works([switch])]
    assert NetworkMeasure(network, measure, size).single_points == len(singles)


@pytest.mark.parametrize("network", ["sen+", "sen+2"])
def test_the_terminal_paths_are_those_of_the_whole_graph(network):
    paths = nx.all_simple_edge_paths(network_graph(network, 32), ("input", 0), ("output", 0))
    part = redundant_part(NetworkMeasure(network, "terminal", 32))
    assert set(part.graph.edges) == {link for path in paths for link in path}


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("omega", "network", 8), "omega"),
        (("sen", "all", 8), "all"),
        (("sen", "network", 12), "power of two"),
        (("sen", "network", 1), "power of two"),
        (("sen", "network", 8.0), "power of two"),
        (("sen", "network", 2**30), "built for N up to"),
    ],
)
def test_bad_networks_are_refused(arguments, cause):
    with pytest.raises(InputError, match=cause):
        connection(*arguments)


def test_ends_fail_only_when_they_are_listed_as_switches():
    graph = nx.DiGraph(["sa", "at"])
    assert Connection(graph, ["s"], ["t"]).switches == ("a",)
    with pytest.raises(InputError, match="not a switch"):
        Connection(graph, ["s"], ["t"]).works(["s"])
    assert list(Connection(graph, ["s"], ["t"], graph).cut_off(["s"])) == [("s", "t")]


def test_a_connection_keeps_its_own_copy_of_the_graph():
    graph = nx.MultiDiGraph(["sa", "sa", "at"])
    wired = Connection(graph, ["s"], ["t"])
    graph.remove_node("a")
    assert wired.works() and not wired.works(["a"])


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((nx.path_graph(2), [0], [1]), "to_directed"),
        ((nx.DiGraph([(0, 1)]), [0], [2]), "targets: 2 is not a node"),
        ((nx.DiGraph([(0, 1)]), 0, [1]), "list of nodes"),
        ((nx.DiGraph([(0, 1)]), [], [1]), "at least one source"),
    ],
)
def test_bad_connections_are_refused(arguments, cause):
    with pytest.raises(InputError, match=cause):
        Connection(*arguments)
