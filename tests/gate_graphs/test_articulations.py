"""The search for modules, against their definition."""

import random

from senproof.gate_graphs.articulations import Articulations
from senproof.walks import post_order


def test_a_gate_cuts_off_all_its_inputs_just_if_it_heads_a_module():
    rng, outcomes = random.Random(0), set()
    for _ in range(200):
        inputs = {n: rng.sample(range(n), rng.randint(1, 3)) if n > 5 else [] for n in range(12)}
        nodes = post_order(11, inputs.get)
        edges = [(gate, part) for gate in nodes for part in inputs[gate]]
        search = Articulations(11, edges)
        for gate in nodes:
            inside = set(post_order(gate, inputs.get))
            module = all(user in inside for user, part in edges if part in inside - {gate})
            assert all(search.piece(gate, part) for part in inputs[gate]) == module
            outcomes.add(module)
    assert outcomes == {True, False}


def test_a_piece_is_what_stays_together_without_the_vertex():
    search = Articulations("top", [("top", "g"), ("top", "c"), *(("g", x) for x in "abcd"), "ab"])
    assert search.piece("g", "c") is None
    assert search.piece("g", "a") == search.piece("g", "b") != search.piece("g", "d")
    assert {x for x, n in search.entered.items() if n in search.piece("g", "a")} == {"a", "b"}
