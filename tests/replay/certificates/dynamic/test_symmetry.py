"""A true symmetry saves states, and no hint changes a value."""

import os
import re
from random import Random

import numpy as np
import pytest

from senproof.replay.certificates.dynamic.chain import build_chain
from senproof.replay.certificates.dynamic.curves import laws
from senproof.replay.certificates.dynamic.elements import read_elements, what_matters
from senproof.replay.certificates.dynamic.parts import Parts
from senproof.replay.certificates.dynamic.steps import Steps
from senproof.replay.certificates.dynamic.symmetry import read_swaps
from senproof.replay.certificates.dynamic.tree import build_tree
from senproof.replay.certificates.dynamic.values import Fractions
from senproof.replay.certificates.dynamic.work import Work
from senproof.replay.proofs.terms import Rejected

TWINS = (
    "T and G H; G wsp a u s; H wsp b v s; D pdep=0.5 x a G; K pdep=0.5 y b H; s lambda=1 dorm=0;"
    " a lambda=1 phases=2; b lambda=1 phases=2; u lambda=2 dorm=0.5; v lambda=2 dorm=0.5;"
    " x lambda=3; y lambda=3"
)
SWAP = [list(pair) for pair in ("GH", "ab", "uv", "DK", "xy")]


@pytest.fixture
def solve(tree_of, monkeypatch):
    """The range at the time 1, and the number of states that it took."""
    states, due = [], Steps.due
    monkeypatch.setattr(Steps, "due", lambda self, state: states.append(state) or due(self, state))

    def run(text, hints):
        dynamic, work = tree_of(text), Work()
        top, numbers = dynamic["top"], Fractions({}, work)
        tree = build_tree(what_matters(read_elements(dynamic["elements"], numbers), top), top)
        states.clear()
        model = Parts(tree).model([tree.top], read_swaps(hints, tree))
        ends = laws(build_chain(model, numbers, work), [1.0], work)
        return np.array([law.get(1, [0])[0] for law in ends]), len(states)

    return run


def test_a_symmetry_about_halves_the_states(solve):
    (expected, all_states), (found, states) = solve(TWINS, []), solve(TWINS, [SWAP])
    assert found == pytest.approx(expected, rel=1e-7)
    assert states < 0.6 * all_states


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("T and", "T pand"),
        ("T and G H", "T vot2 G G H"),
        ("H wsp b v s", "H wsp b s v"),
        ("K pdep=0.5", "K pdep=0.25"),
        ("y b H", "y b v"),
        ("y lambda=3", "y lambda=4"),
        ("y lambda=3", "y lambda=3 transient=1"),
        ("y lambda=3", "y lambda=3; S seq x y"),
        ("y lambda=3", "y lambda=3; F fdep x y"),
        ("b lambda=1 phases=2", "b lambda=1"),
        ("v lambda=2 dorm=0.5", "v lambda=2 dorm=1"),
        ("y lambda=3", "y lambda=3; F fdep Z s; Z and u s"),
    ],
)
def test_a_hint_that_is_no_symmetry_is_ignored(solve, old, new):
    text = TWINS.replace(old, new)
    assert solve(text, [SWAP])[1] == solve(text, [])[1]


def test_no_hint_changes_a_value(solve, random_tree):
    """Two copies of a random tree share e0. Half the time, a line of the second is another's."""
    saved = 0
    for seed in range(int(os.environ.get("SENPROOF_TREES", "16"))):
        random = Random(seed)
        lines = random_tree(random, 3).split("; ")
        copies = list(lines)
        if seed % 2:
            n = random.randrange(1, 5)  # every tree has e0, e1, e2 and g0 there
            copies[n] = random_tree(random, 3).split("; ")[n]
        copies = [re.sub(r"\b(top|e[12]|[gd]\d)\b", r"\1_", line) for line in copies]
        text = "; ".join(["T and top top_", *lines, copies[0], *copies[2:]])
        hint = [[name, f"{name}_"] for name, *_ in map(str.split, lines) if name != "e0"]
        (expected, all_states), (found, states) = solve(text, []), solve(text, [hint])
        assert found == pytest.approx(expected, rel=1e-7), text
        saved += states < all_states
    assert saved > 3


@pytest.mark.parametrize("hints", [None, {}, ["ab"], [["ab"]], [[["a"]]], [[["a", 1]]]])
def test_malformed_hints(solve, hints):
    with pytest.raises(Rejected, match="lists of pairs of names"):
        solve(TWINS, hints)
