"""Drawings of a user's tree or diagram."""

import itertools
import random
from xml.etree import ElementTree

import networkx as nx
import pytest
from matplotlib.image import imread

from senproof.drawing.painting import _placed
from senproof.errors import InputError
from senproof.trees import draw, parse, read

EVERY_GATE = """toplevel T; T or P Q V N W Q; P pand A B; Q por-excl A V; V 2of3 A B F;
N not "<b> & \x01"; W wsp S1 S2; D pdep=0.3 K A; R seq A B; Idle fdep K Unused;
A lambda=1e-3; B rate=10 shape=2; F; "<b> & \x01" prob=0.2; S1 lambda=1; S2 lambda=1 dorm=0.2;
K lambda=1; Unused prob=1;"""


def parts(drawing, tag):
    placed = _placed(ElementTree.fromstring(drawing.svg), {}, 0, 0)
    return [(element, x, y) for element, _, x, y in placed if element.tag.endswith(tag)]


def words(drawing):
    return [element.text for element, _, _ in parts(drawing, "text")]


def require_boxes_apart(drawing):
    paper, *boxes = [
        (x + float(e.get("x", 0)), y + float(e.get("y", 0)), *map(float, map(e.get, SIZE)))
        for e, x, y in parts(drawing, "rect")
    ]
    assert all(0 <= x <= paper[2] - w and 0 <= y <= paper[3] - h for x, y, w, h in boxes)
    for (x, y, w, h), (u, v, a, b) in itertools.combinations(boxes, 2):
        assert x + w <= u or u + a <= x or y + h <= v or v + b <= y
    return boxes


SIZE = ("width", "height")


def test_a_tree_has_each_gate_that_matters_once():
    drawing = draw(parse(EVERY_GATE))
    shown = words(drawing)
    for symbol in ("OR", "PAND", "POR", "2/3", "NOT", "WSP", "PDEP", "SEQ", "trigger", "spare"):
        assert shown.count(symbol) == 1, symbol
    assert {"p = 0.3", "dorm = 0.2", "scale = 10", '"<b> & \\u0001"'} <= set(shown)
    assert shown.count("1") == shown.count("2") == 2 and "Idle" not in shown
    require_boxes_apart(drawing)


def test_wide_and_deep_trees_stay_on_the_paper():
    gates = "".join(f"G{n} and G{n + 1} E{n};" for n in range(20))
    events = "".join(f"E{n} prob=0.1;" for n in range(100))
    wide = " ".join(f"E{n}" for n in range(100))
    drawing = draw(parse(f"toplevel G0; {gates} G20 or {wide}; {events}"))
    assert max(x + w for x, _, w, _ in require_boxes_apart(drawing)) < 1800
    assert words(drawing).count("AND") == 20 and "E99" in words(drawing)


def test_each_part_that_can_fail_is_a_block_of_its_own():
    source = random.Random(5)
    for n in range(30):
        graph = (nx.MultiDiGraph if n % 2 else nx.MultiGraph)()
        graph.add_nodes_from((k, {"prob": 0.1} if k % 3 else {}) for k in range(7))
        for _ in range(source.randint(0, 12)):
            graph.add_edge(*source.sample(range(7), 2), prob=0.2)
        drawing = draw(read(graph, sources=0, targets=[5, 6][n % 3 == 0 :]))
        assert len(require_boxes_apart(drawing)) == 4 + graph.number_of_edges()
        arrows = [e for e, _, _ in parts(drawing, "path") if e.get("fill") == "currentColor"]
        assert len(arrows) == n % 2 * graph.number_of_edges()


def test_a_bridge_looks_like_one():
    drawing = draw("examples/bridge.graphml")
    at = {e.text: (x + float(e.get("x")), y) for e, x, y in parts(drawing, "text")}
    assert drawing.kind == "block diagram"
    assert at["Grid (source)"] < at["FeederA"] < at["BusA"] < at["TrafoA"] < at["Load (target)"]
    assert at["BusA"][0] == at["Tie"][0] == at["BusB"][0]
    assert at["BusA"][1] < at["Tie"][1] < at["BusB"][1]


def test_png_and_pdf(tmp_path):
    drawing = draw(parse('toplevel T; T and A "$x^$ 泵"; A; "$x^$ 泵" prob=1;'))
    pixels = imread(drawing.save(tmp_path / "a.PNG"))
    _, x, y = next(part for part in parts(drawing, "rect") if part[0].get("rx") == "15")
    red, _, blue, _ = pixels[2 * int(y + 15), 2 * int(x + 15)]
    assert red < blue - 0.05, "the basic event's circle is blue"
    first, second = (drawing.save(tmp_path / name).read_bytes() for name in ("a.pdf", "b.pdf"))
    assert first.startswith(b"%PDF") and first == second


def test_limits():
    with pytest.raises(InputError, match="at most 3,000 symbols"):
        draw(parse(f"toplevel T; T or {'A ' * 3001}; A prob=1;"))
    with pytest.raises(InputError, match="at most 1,000 nodes and links"):
        draw(read(nx.path_graph(501), sources=0, targets=1))
