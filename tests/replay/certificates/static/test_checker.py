"""Diagrams to accept and to reject, against brute force."""

import random

import pytest

from senproof.replay.certificates.static import normal_forms, values

HALF = {"failed": [0.5], "working": [0.5]}


def random_gates(rng, n, count):
    gates = []
    for node in range(n, n + count):
        op = rng.choice(["inter", "union", "inter", "union", "complement", "at_least"])
        size = (
            1 if op == "complement" else rng.choice([0, 1, 2, 2, 2, 3, 3, 4]) + (op == "at_least")
        )
        inputs = [max(rng.randrange(node), rng.randrange(node)) for _ in range(size)]
        gates.append([op, *[rng.randint(0, size + 1)] * (op == "at_least"), *inputs])
    return gates


def one_module(rng, gates, n):
    reached = {n + len(gates) - 1}
    for node, (op, *inputs) in reversed(list(enumerate(gates, n))):
        if node in reached:
            reached.update(inputs[op == "at_least" :])
    leaves = sorted(node for node in reached if node < n)
    return {n + len(gates) - 1: rng.sample(leaves, len(leaves))}


def test_the_example_is_accepted_in_any_order(check, example, altered):
    assert check(example).accepted
    assert check(altered(example, "diagram.modules.1.order", [1, 0, 2])).accepted


@pytest.mark.parametrize(
    ("path", "value", "reason"),
    [
        ("modules.0.curve", HALF, "the diagram of module 0 gives 0.7"),
        ("modules.2.curve", HALF, "the diagram of module 2 gives"),
        ("modules.1.order", [2, 0], "lacks its variable 1"),
        ("modules.1.order", [2, 0, 1, 3], "stray node, 3"),
        ("modules.1.order", [6, 7], "lacks its variable 0"),
        ("modules.1.order", [2, 0, 1, 2], "node 2 is a variable twice"),
        ("modules.1.order", [2, 0, True], "must be a position"),
        ("modules.1.order", [2, 0, 1.0], "must be a position"),
        ("modules.1.order", [2, 0, -9], "must be a position"),
        ("modules.0.gate", 3, "is a leaf"),
        ("modules.0.gate", 8, "the same gate"),
        ("modules.0", ..., "lacks its variable 3"),
        ("modules.2", ..., "that of the top gate"),
        ("modules", [], "that of the top gate"),
        ("gates", [], "no gates"),
        ("gates.0", ["inter", 3, 4], "not the statement's top event"),
        ("gates.1", ["inter", 0, 1], "not the statement's top event"),
        ("gates.0", ["at_least", 1, 3, 4], "not the statement's top event"),
        ("gates.0", ["union", 3, 5], "must be a position"),
        ("gates.0", ["xor", 3, 4], "malformed"),
        ("gates.0", ["complement", 3, 4], "malformed"),
        ("gates.0", ["at_least", 1], "malformed"),
        ("gates.0", ["at_least", -1, 3], "malformed"),
        ("gates.0", ["at_least", True, 3], "malformed"),
    ],
)
def test_an_altered_diagram_is_rejected(check, example, altered, path, value, reason):
    assert reason in check(altered(example, f"diagram.{path}", value)).reason


def test_modules_that_share_a_leaf_are_rejected_though_their_values_are_consistent(check, tree_log):
    gates = [["inter", 0, 2], ["inter", 1, 2], ["union", 3, 4]]
    curves = [{"failed": [p], "working": [1 - p]} for p in (0.5, 0.5, 0.5, 0.25, 0.25, 7 / 16)]
    log = tree_log(gates, [0.5] * 3, {3: [0, 2], 4: [1, 2], 5: [3, 4]}, curves=curves)
    assert "module 1 is not independent: node 2" in check(log).reason


def test_a_module_comes_before_its_use_and_is_used(check, tree_log):
    gates = [["inter", 0, 1], ["union", 4, 2], ["inter", 5, 3]]
    log = tree_log(gates, [0.5] * 4, {5: [4, 2], 4: [0, 1], 6: [5, 3]})
    assert "a later module" in check(log).reason
    log = tree_log([["inter", 0, 1], ["inter", 2, 3]], [0.5] * 4, {4: [0, 1], 5: [2, 3]})
    assert "is in no order" in check(log).reason


@pytest.mark.parametrize(
    ("event", "gates", "accepted"),
    [
        ("union 0 1", "complement 0; complement 1; inter 3 4; complement 5", True),
        ("inter 0 1 2", "inter 2 1; inter 0 1; inter 3 4 3", True),
        ("inter 0 1 2", "inter 0 1; union 3 3; union; union 4 5; inter 6 2", True),
        ("inter 0", "inter; inter 3 0", True),
        ("at_least 2 0 1 1", "at_least 2 1 0 1", True),
        ("at_least 2 0 1 1", "at_least 2 0 1", False),
        ("at_least 2 0 1 2", "at_least 1 0 1 2", False),
        ("inter 0 1", "inter 0 1; complement 3", False),
        ("inter", "union", False),
        ("inter 0", "inter 0 1; union 0 3", False),  # equal, but by another law
    ],
)
def test_the_top_gate_may_only_be_regrouped(check, tree_log, event, gates, accepted):
    event, gates = (
        [[op, *map(int, rest)] for op, *rest in map(str.split, text.split(";"))]
        for text in (event, gates)
    )
    log = tree_log(gates, [0.1, 0.2, 0.3], one_module(random.Random(0), gates, 3), event)
    wrong = "certificate: diagram: its top gate is not the statement's top event"
    assert check(log).reason == (None if accepted else wrong)


def test_random_trees_agree_with_brute_force_and_another_tree_does_not_pass(check, tree_log):
    rng, different = random.Random(1), 0
    for _ in range(250):
        gates, probabilities = random_gates(rng, 5, 7), [rng.random() for _ in range(5)]
        orders = one_module(rng, gates, 5)
        log = tree_log(gates, probabilities, orders)
        assert check(log).reason is None
        other, row = list(gates), rng.randrange(3, 7)
        other[row] = random_gates(rng, 5, 7)[row]
        forged = tree_log(other, probabilities, one_module(rng, other, 5), event=gates)
        right, claimed = (x["certificate"]["curve"]["failed"] for x in (log, forged))
        if claimed != pytest.approx(right):
            different += 1
            assert "not the statement's top event" in check(forged).reason
    assert different > 50


def test_a_tiny_tail_keeps_its_digits_under_a_complement(check, tree_log, altered):
    log = tree_log([["inter", 0, 1], ["complement", 2]], [1e-100, 1e-100], {2: [0, 1], 3: [2]})
    assert log["certificate"]["curve"]["working"] == [1e-200]
    assert check(log).accepted
    assert "gives 1e-200" in check(altered(log, "curve.working", [0])).reason


def test_a_nest_thousands_deep(check, tree_log):
    n, p = 11_000, 1e-5  # written out, the sets of its normal forms would pass their limit
    gates = [["union", k + 1, n + k - 1 if k else 0] for k in range(n - 1)]
    working = [1 - p] * n + [(1 - p) ** k for k in range(2, n + 1)]
    curves = [{"failed": [1 - q], "working": [q]} for q in working]
    assert check(tree_log(gates, [p] * n, {2 * n - 2: [*range(n)][::-1]}, curves=curves)).accepted


@pytest.mark.parametrize(
    ("module", "limit", "reason"),
    [(normal_forms, "MAX_MEMBERS", "over 3 members"), (values, "MAX_VALUES", "so many times")],
)
def test_limits(check, example, monkeypatch, module, limit, reason):
    monkeypatch.setattr(module, limit, 3)
    assert reason in check(example).reason
