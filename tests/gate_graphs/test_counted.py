"""The decision diagrams that order an expansion."""

import pytest

from senproof.gate_graphs.counted import CountedDiagram, OutOfSteps
from senproof.gate_graphs.graph import graph_of
from senproof.terms import make
from senproof.trees.structure.blocks import failure_of

ATOMS = [failure_of(k) for k in range(16)]
PAIRS = make("union", *[ATOMS[k] & ATOMS[k + 8] for k in range(8)])


def test_sifting_brings_pairs_together():
    diagram = CountedDiagram(graph_of(PAIRS, ATOMS), 10_000)
    assert len(diagram.below(diagram.root)) == 2**9 - 2
    assert diagram.sift(100_000) == 16
    again = CountedDiagram(graph_of(PAIRS, [ATOMS[n] for n in diagram.order]), 10_000)
    assert len(again.below(again.root)) == 16


def test_a_diagram_stops_when_its_steps_are_spent():
    with pytest.raises(OutOfSteps):
        CountedDiagram(graph_of(PAIRS, ATOMS), 100)
