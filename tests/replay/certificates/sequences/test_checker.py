"""Cut sequences and cut sets to reject and to accept, and random trees against a literal run.

SENPROOF_TREES=1000 draws more trees.
"""

import os
from functools import cache
from itertools import combinations, permutations
from random import Random

import pytest

from senproof.replay.certificates.dynamic import work
from senproof.replay.certificates.sequences import check_cut_sequences
from senproof.replay.certificates.sequences.structure import read_structure
from senproof.replay.proofs.terms import Rejected

PAGE = "T csp A B; F pdep=0.5 S A B"
RACE = "T pand A B; D fdep S A B"
SAFE, LONG = "does not fail the system", "is not minimal"


@pytest.fixture
def listing(example, structure):
    """A log with these entries. One in braces is in any order."""

    def build(tree, *entries):
        listed = [{"events": x.strip("{}").split(), "any_order": "{" in x} for x in entries]
        example["certificate"]["cut_sequences"] = {"tree": structure(tree), "listed": listed}
        return example

    return build


@pytest.mark.parametrize(
    ("tree", "entry", "reason"),
    [
        (PAGE, "B A", SAFE),
        (PAGE, "{A B}", SAFE),
        (PAGE, "S", SAFE),
        (PAGE, "", SAFE),
        (PAGE, "A F S", LONG),
        (PAGE, "A A B", "must be distinct"),
        (PAGE, "T", "'T' is no event"),
        (f"{PAGE}; U or C", "A B C", "'C' is no event"),
        ("T and A K; K true", "A K", "'K' is no event"),
        ("T and A B", "A", SAFE),
        ("T or A B", "{A B}", LONG),
        ("T or A K; K true", "A", LONG),
        ("T and A K; K false", "A", SAFE),
        ("T and A B; B lambda=0", "A B", SAFE),
        ("T pand A B; B prob=0", "A B", SAFE),
        ("T or A; F pdep=0 S A", "F S", SAFE),
        ("T and A B; D fdep A B", "B A", LONG),
        ("T and A B; R seq A B", "B A", SAFE),
        ("T and A B; R mutex A B", "A B", SAFE),
        ("T pand< G H; G or A; H or A", "A", SAFE),
        ("T por A B", "B A", SAFE),
        ("T and A B; A lambda=1 transient=1", "A B", SAFE),
        ("T and G H; G csp A S; H csp B S", "S A B", SAFE),
        ("T and A N; N not B", "A B", SAFE),
        ("T and A N; N not B; D fdep A B", "A", SAFE),
        # No single event can be left out, but two can.
        ("T or G H; G and A B C; H and A N; N not U; U or B C", "{A B C}", LONG),
        ("T or G H; G pand A B C; H por A B C", "B C A", SAFE),
        ("T or G H; G pand A B C; H and A N; N not U; U or B C", "A B C", LONG),
        # Each order fails, but in one of them C is not needed.
        ("T or G H; G and A B C; H pand B A", "{A B C}", LONG),
        # Of open orders the worst counts, in a subsequence too.
        (f"U or T G; G and S C; {RACE}", "S C", LONG),
    ],
)
def test_what_is_no_minimal_cut_sequence_is_rejected(check, listing, tree, entry, reason):
    assert reason in check(listing(tree, entry)).reason


@pytest.mark.parametrize(
    ("path", "value", "reason"),
    [
        ("listed.0.any_order", 0, "must hold a Boolean"),
        ("listed.0.events", [["A"]], "must be distinct names"),
        ("listed", ..., "'listed' must be present"),
        ("tree.top", "F", "the top event is no basic event or gate"),
        ("tree.top", "F fired", "'F fired' is no element"),
        ("tree.elements.0.inputs", ["A", "F fired"], "'F fired' is no element"),
        ("tree.elements.0.inputs", ["A", "0"], "'0' is no element"),
        ("tree.elements.0.inputs", ["A", "T"], "below itself"),
        ("tree.elements.1.inputs", [], "has no trigger"),
        ("tree.elements.1.inputs", ["F", "A"], "has a dependency or a restriction as an input"),
        ("tree.elements.1.fired", "A", "two elements are named 'A'"),
        ("tree.elements.1.fired", ..., "'fired' must be present"),
        ("tree.elements.2.kind", "exponential", "unknown kind 'exponential'"),
        ("tree.elements.4", {"name": "S", "kind": "or"}, "'inputs' must be present"),
        ("tree.elements.2.never", False, "can only hold true"),
        ("tree.elements.2.dorm", 0, "'dorm' must be present and hold a string"),
    ],
)
def test_a_malformed_list_is_rejected(check, listing, altered, path, value, reason):
    assert reason in check(altered(listing(PAGE, "A B"), f"cut_sequences.{path}", value)).reason


@pytest.mark.parametrize(
    "rest",
    [
        "T pand A N",
        "T or A; D fdep N A",
        "T or A; D pdep=1 N A",
        "T or A; R seq A N",
        "T and A N; A prob=1 transient=1",
    ],
)
def test_a_late_gate_must_stay_out_of_steps(check, listing, rest):
    assert "the not gate 'N'" in check(listing(f"{rest}; N not B")).reason


@pytest.mark.parametrize(
    ("tree", "entries"),
    [
        (PAGE, ["A B", "{F S}", "S F"]),
        (RACE, ["S", "A B"]),
        ("T or A K; K true", [""]),
        ("T not A", ["{}"]),
        ("T pand K A; K true", ["A"]),
        ("T csp A B; B prob=0.5 dorm=0", ["{A B}"]),
        ("T csp A B; B lambda=1 dorm=1e-9", ["{A B}"]),
        ("T vot3 A B F; F pdep=0.5 S A", ["{A B}", "{B F S}"]),
        ("T and A B; D fdep A B; E fdep B A", ["A", "B"]),
        ("T and A B; R seq A B; D fdep S B", ["{S A}"]),
        ("T and A B; A lambda=1 transient=1", ["B A"]),
        ("T and G C; G csp A S; H csp B S", ["B A C"]),
        ("T and N C; N not A; A true; D fdep G N; G pand X Y", ["X C Y"]),
        ("T and C N; N not P; P por K A; K true; L true; D fdep L A", ["C"]),
    ],
)
def test_minimal_cut_sequences_are_counted(check, listing, tree, entries):
    outcome = check(listing(tree, *entries))
    assert (outcome.reason, outcome.sequences, outcome.cut_sets) == (None, len(entries), 0)


def test_no_part_of_a_list_can_be_nonsense(listing, accepted_nonsense):
    log = listing(f"{PAGE}; B lambda=1 dorm=0", "A B")
    log["certificate"]["cut_sets"] = [[0, 2]]
    assert not accepted_nonsense(log)


def test_only_a_plain_entry_can_be_long(check, listing):
    events = " ".join(f"e{n}" for n in range(500))
    assert check(listing(f"T and {events}", f"{{{events}}}")).sequences == 1
    for tree in f"T pand {events}", f"T and N {events}; N not A":
        assert "more than 18 events" in check(listing(tree, events)).reason


def test_the_work_is_limited(check, listing, monkeypatch):
    monkeypatch.setattr(work, "MAX_WORK", 20_000)
    events = " ".join(f"e{n}" for n in range(18))
    for tree in f"T and P {events}; P pand e0 e1", f"T and N {events}; N not A":
        assert "work limit" in check(listing(tree, f"{{{events}}}")).reason


@pytest.mark.parametrize(
    ("sets", "reason"),
    [
        ([[3], [0]], f"cut_sets: entry 1 {SAFE}"),
        ([[]], SAFE),
        ([[0, 1, 2]], LONG),
        ([[3, 3]], "must be distinct"),
        ([[5]], "must be a position"),
        ([[True]], "must be a position"),
        ([3], "must be a list"),
        ({}, "hold a list"),
    ],
)
def test_what_is_no_minimal_cut_set_is_rejected(check, example, altered, sets, reason):
    assert reason in check(altered(example, "cut_sets", sets)).reason


def test_cut_sets_with_and_without_complements(check, example, tree_log, altered):
    assert check(altered(example, "cut_sets", [[3], [4], [2, 0], [1, 2]])).cut_sets == 4
    gates = [["union", 1, 2], ["complement", 3], ["at_least", 2, 1, 2], ["union", 4, 5]]
    log = tree_log([*gates, ["inter", 0, 6]], [0.5] * 3, {7: [0, 1, 2]})
    assert check(altered(log, "cut_sets", [[0]])).cut_sets == 1
    assert LONG in check(altered(log, "cut_sets", [[0, 1, 2]])).reason
    assert SAFE in check(altered(log, "cut_sets", [[0, 1]])).reason


def minimal_entries(run, events):
    """For each entry of up to three events, whether it is right by the letter of the page."""

    @cache
    def states(names):
        return run.after(states(names[:-1]), names[-1]) if names else run.settled([run.first()])

    def minimal(names):
        subsequences = [some for k in range(len(names) + 1) for some in combinations(names, k)]
        return [x for x in subsequences if any(run.top in state[0] for state in states(x))] == [
            names
        ]

    for k in range(4):
        for some in combinations(events, k):
            yield some, True, all(map(minimal, permutations(some)))
            yield from [(order, False, minimal(order)) for order in permutations(some)]


def test_random_trees(structure, random_tree, literal):
    confirmed = 0
    for seed in range(int(os.environ.get("SENPROOF_TREES", "25"))):
        random = Random(seed)
        tree = structure(random_tree(random))
        read = read_structure(tree, {})
        right, wrong = [], []
        for events, any_order, minimal in minimal_entries(literal(read.tree), list(read.events)):
            (right if minimal else wrong).append({"events": list(events), "any_order": any_order})
        for any_order in False, True:  # apart, since a single event is one entry either way
            listed = [entry for entry in right if entry["any_order"] is any_order]
            confirmed += check_cut_sequences({"tree": tree, "listed": listed})
        for entry in random.sample(wrong, min(12, len(wrong))):
            with pytest.raises(Rejected, match=f"{SAFE}|{LONG}"):
                check_cut_sequences({"tree": tree, "listed": [entry]})
    assert confirmed > 30
