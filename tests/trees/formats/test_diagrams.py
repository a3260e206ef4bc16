"""A networkx graph as a tree: its gates against enumeration, its names, and what is refused."""

import itertools
import math
import random

import networkx as nx
import pytest

from senproof.errors import InputError
from senproof.trees import analyze, diff, open_psa, parse, read, simulate
from senproof.trees.model import BasicEvent
from senproof.wired import connection, graph_reliability


def random_diagram(source):
    """Mixed and parallel links, loops, shared names, several terminals, parts that cannot fail."""
    laws = {f"E{n}": source.randint(1, 9) / 10 for n in range(source.randint(3, 7))}

    def part(share):
        name = source.choice(list(laws))
        return {"name": name, "prob": laws[name]} if source.random() < share else {}

    graph, nodes = nx.MultiDiGraph(), range(source.randint(1, 7))
    graph.add_nodes_from((node, part(0.3)) for node in nodes)
    one_way = source.choice([0, 0.5, 1])
    for _ in range(source.randint(len(nodes), 3 * len(nodes))):
        ends = source.choices(nodes, k=2)
        graph.add_edge(*ends, directed=source.random() < one_way, **part(0.85))
    sources, targets = (source.choices(nodes, k=source.choice([1, 1, 2, 4])) for _ in range(2))
    return graph, sources, targets, laws


def works(graph, sources, targets, failed):
    up = {node for node, name in graph.nodes(data="name") if name not in failed}
    arcs = [
        (u, v, d["directed"]) for u, v, d in graph.edges(data=True) if d.get("name") not in failed
    ]
    arcs = [(u, v) for u, v, _ in arcs] + [(v, u) for u, v, directed in arcs if not directed]
    for start in sources:
        reached = {start} & up
        while more := {v for u, v in arcs if u in reached and v in up} - reached:
            reached |= more
        if not reached.issuperset(targets):
            return False
    return True


def holds(tree, name, failed):
    element = tree.elements[name]
    if isinstance(element, BasicEvent):
        return name in failed
    join = any if element.kind in ("or", "false") else all
    return join(holds(tree, part, failed) for part in element.inputs)


def test_random_diagrams_agree_with_enumeration():
    source, uncertain = random.Random(21), 0
    for n in range(300):
        graph, sources, targets, laws = random_diagram(source)
        given = parse("\n".join(nx.generate_graphml(graph)), sources=sources, targets=targets)
        tree, total = given if n % 2 else read(graph, sources=sources, targets=targets), 0
        for state in itertools.product([False, True], repeat=len(laws)):
            failed = set(itertools.compress(laws, state))
            down = not works(graph, sources, targets, failed)
            assert holds(tree, tree.top, failed) == down, (n, failed)
            total += down * math.prod(p if e in failed else 1 - p for e, p in laws.items())
        assert analyze(tree, quick=True).curve(1).unreliability[0] == pytest.approx(total), n
        uncertain += 0 < total < 0.999
    assert uncertain > 150


def test_a_wired_network_agrees_with_the_method_for_those():
    wired = connection("sen+", "network", 8)
    graph = nx.DiGraph(wired.graph)
    nx.set_node_attributes(graph, dict.fromkeys(wired.switches, 0.1), "prob")
    analysis = analyze(graph, sources=wired.sources, targets=wired.targets, quick=True)
    expected = graph_reliability(wired, 0.9).unreliability
    assert analysis.curve(1).unreliability[0] == pytest.approx(expected, rel=1e-12)


def grid(rows, columns):
    graph = nx.grid_2d_graph(rows, columns)
    nx.set_edge_attributes(graph, 0.1, "prob")
    return analyze(graph, sources=(0, 0), targets=(rows - 1, columns - 1))


def test_a_grid_is_checked_without_a_closed_form():
    analysis = grid(6, 6)
    assert analysis.curve(1).reliability[0] == pytest.approx(0.975644995285, abs=1e-12)
    assert analysis.verdict == "checked"


def test_a_long_ladder_is_neither_deep_nor_wide():
    assert grid(210, 2).event.diagrams.nodes < 4000


def test_series_and_parallel_parts_become_the_tree_that_one_would_write():
    graph = nx.DiGraph(["sa", "ab", "bt", "sc", "ct"])
    nx.set_node_attributes(graph, dict.fromkeys("abct", 1e-3), "lambda")
    tree = read(graph, sources="s", targets="t")
    gates = [e for e in tree.elements.values() if not isinstance(e, BasicEvent)]
    assert [(gate.kind, len(gate.inputs)) for gate in gates] == [("or", 2), ("and", 2), ("or", 2)]
    assert (tree.top, tree.warnings) == ("s to t", ())


def pair(*links, kind=nx.MultiGraph, **about):
    graph = kind(**about)
    graph.add_nodes_from([("t", {"role": "target"}), ("s", {"role": "Source"})])
    for link in links:
        graph.add_edge("s", "t", **link)
    return graph


def events(tree):
    return [name for name, e in tree.elements.items() if isinstance(e, BasicEvent)]


def test_names():
    law = {"prob": 0.5}
    assert events(read(pair(law, law, law | {"name": "s-t"}))) == ["s-t#2", "s-t#3", "s-t"]
    assert events(read(pair(law, kind=nx.DiGraph))) == ["s->t"]
    shared = pair(law | {"name": "Duct"}, {"name": "Duct"}, {"prob": "1/2", "name": "Duct"})
    assert analyze(shared).curve(1).unreliability[0] == 0.5
    assert read(pair(law | {"name": "s to t"})).top == "s to t#2"


def test_a_graph_serves_wherever_a_tree_does():
    graph = pair({"lambda": "2*x", "name": "A"}, {"lambda": 2, "name": "B"}, param="x")
    assert analyze(graph, {"x": 1}).mean_time_to_failure() == pytest.approx(0.75)
    estimate = simulate(graph, [1], {"x": 1}, runs=2000)
    assert estimate.low[0] < (1 - math.exp(-2)) ** 2 < estimate.high[0]
    assert diff(graph, parse(open_psa(graph, {"x": 1})), quick=True).relation == "equivalent"


def test_defaults():
    graph = pair({}, {"lambda": 0, "prob": 0.5}, edge_default={"lambda": 1.0, "prob": 0.0})
    assert analyze(graph).curve(1).unreliability[0] == pytest.approx(0.5 * (1 - math.exp(-1)))
    assert events(read(pair({"prob": 0.5}, node_default={"lambda": 0.0}))) == ["s-t"]


@pytest.mark.parametrize(
    ("graph", "warning"),
    [
        (
            pair({"prob": 0.5, "lamda": 1}),
            'attribute "lamda" of the link "t-s" is ignored; did you',
        ),
        (pair({"prob": 0.5, "weight": 0.9}), 'attribute "weight"'),
        (pair({"prob": 0.5, "role": "source"}), 'attribute "role" of the link'),
        (pair({"prob": 0.5}, prob=0.1), 'the graph\'s attribute "prob" is ignored'),
        (pair({"prob": 0.5}, {}), 'the failure of "s-t" never matters'),
        (pair({"prob": 0.5, "label": "Cable"}), 'with the label "Cable" is named "s-t"'),
        (pair({}), "no node or link has a law"),
        (pair(), 'no path leads from "s" to "t"'),
    ],
)
def test_warnings(graph, warning):
    assert warning in read(graph).warnings[0]


@pytest.mark.parametrize(
    ("graph", "options", "message"),
    [
        (nx.path_graph(2), {}, "has no source: give a node the role source, or name it with"),
        (nx.path_graph(2), {"sources": 0}, "has no target"),
        (pair(), {"targets": ["tt"]}, '--target: no node is named "tt"; did you mean t'),
        (nx.Graph([(1, "1")]), {}, "each node needs a name of its own"),
        (pair({"prob": 2}), {}, "prob= is 2, but must be between 0 and 1"),
        (pair({"prob": math.nan}), {}, 'prob= uses "nan", which is no number'),
        (pair({"prob": "0,5"}), {}, "has a comma"),
        (pair({"prob": 0.1, "lambda": 1}), {}, "has lambda= with prob=, which is not supported"),
        (pair({"prob": 0.1, "Prob": 0.2}), {}, 'has "Prob" twice'),
        (pair({"repair": 1}), {}, "has repair=, but no law"),
        (pair({"lambda": 1, "cov": 0.9}), {}, "imperfect coverage"),
        (pair({"directed": "both"}), {}, "neither true nor false"),
        (pair({"prob": 0.1, "name": "A"}, {"prob": 0.2, "name": "A"}), {}, "has another law"),
        ("examples/pumps.dft", {"sources": "A"}, "are for a diagram, not a tree"),
    ],
)
def test_refusals(graph, options, message):
    with pytest.raises(InputError, match=message):
        read(graph, **options)


@pytest.mark.parametrize(
    ("limit", "value", "message"),
    [
        ("diagrams.MAX_ELEMENTS", 30, "more than the limit of 30 nodes and links"),
        ("elimination.MAX_ELEMENTS", 30, "too densely linked: it takes over 30 gates"),
        ("elimination.MAX_DETOURS", 50, "too densely linked: it takes over 50 steps"),
    ],
)
def test_limits(monkeypatch, limit, value, message):
    monkeypatch.setattr(f"senproof.trees.formats.{limit}", value)
    graph = nx.complete_graph(8)
    nx.set_edge_attributes(graph, 0.1, "prob")
    with pytest.raises(InputError, match=message):
        read(graph, sources=0, targets=1)
