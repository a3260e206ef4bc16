"""Comparisons to reject and to accept, and random ones against a literal run of both trees.

SENPROOF_TREES=500 draws more trees.
"""

import os
from random import Random

import pytest

from senproof.replay.certificates.comparison import check_comparison
from senproof.replay.certificates.dynamic import work
from senproof.replay.certificates.sequences.structure import read_structure
from senproof.replay.proofs.terms import Rejected

AND, PAND = "T and A B", "T pand A B"
OLD_ALONE, NEW_ALONE = "the old tree may fail alone", "the new tree may fail alone"
DIFFER, NO_MODULE = "is not like its twin", "is no module"


def piece(old, new=None, same=False, explored=False):
    """An output is a name, with ° for its own failure."""
    sides = [
        [[x.rstrip("°"), "own" if "°" in x else "all"] for x in side.split()]
        for side in (old, old if new is None else new)
    ]
    return {"old": sides[0], "new": sides[1], "same": same, "explored": explored}


def same(old, new=None):
    return piece(old, new, same=True)


def explored(old, new=None):
    return piece(old, new, explored=True)


@pytest.fixture
def comparing(structure):
    """A checked log. The relation follows from the witnesses; gates of one name are twins."""

    def build(old, new, *pieces, old_fails=None, new_fails=None, cancelled="", twins=()):
        trees = {"old": structure(old), "new": structure(new)}
        a, b = [
            {e.get("fired", e["name"]) for e in t["elements"] if e["kind"] not in ("event", "fdep")}
            for t in trees.values()
        ]
        relations = ["equivalent", "better", "worse", "incomparable"]
        comparison = trees | {
            "relation": relations[(old_fails is not None) + 2 * (new_fails is not None)],
            "only_old_fails": None if old_fails is None else old_fails.split(),
            "only_new_fails": None if new_fails is None else new_fails.split(),
            "twins": [[x, x] for x in sorted(a & b)] + [pair.split() for pair in twins],
            "cancelled": cancelled.split(),
            "pieces": list(pieces),
            "order": [],
        }
        log = {"format": 2, "name": "log", "verdict": "checked", "statement": 1, "steps": []}
        log |= {"terms": [["and"], ["implies", 0, 0]], "lemmas": [], "axioms": []}
        return log | {"definitions": [], "comparison": comparison}

    return build


@pytest.fixture
def page(comparing):
    return comparing(AND, "U pand A B", explored("T", "U"), old_fails="B A")


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"relation": "equivalent"}, "witnesses are those of 'better'"),
        ({"relation": "undecided"}, "witnesses are those of 'better'"),
        ({"only_new_fails": ...}, "'only_new_fails' must be present"),
        ({"only_old_fails": "BA"}, "hold a list"),
        ({"only_old_fails": ["A", "B"]}, "only_old_fails: the other tree fails too"),
        ({"only_old_fails": ["B"]}, "only_old_fails: that tree does not fail"),
        ({"only_old_fails": ["B", "A", "B"]}, "must be distinct"),
        ({"only_old_fails": ["B", "A", "T"]}, "'T' is no event"),
        ({"only_old_fails": None, "relation": "equivalent"}, OLD_ALONE),
        ({"only_new_fails": [], "relation": "incomparable"}, "that tree does not fail"),
        ({"twins": [["A", "B"]]}, "'A' is no gate or restriction"),
        ({"twins": [["T", "U"], ["T", "U"]]}, "has two twins"),
        ({"twins": [["T"]]}, "must be a pair of names"),
        ({"cancelled": ["T"]}, "'T' has no twin"),
        ({"cancelled": ["A"]}, NO_MODULE),
        ({"cancelled": [[]]}, "must be distinct names"),
        ({"order": [1]}, "'order' must hold names"),
        ({"pieces": []}, "depends on 'U' other than through an output"),
        ({"pieces": [piece("T", "U")]}, NEW_ALONE),
        ({"pieces": [explored("T", "U") | {"same": 0}]}, "must hold Booleans"),
        ({"pieces": [explored("T", "U") | {"old": [["T", "any"]]}]}, "a name and a scope"),
        ({"pieces": [explored("U", "U")]}, "'U' is no event or gate that matters"),
    ],
)
def test_an_altered_comparison_is_rejected(check, page, keys, reason):
    assert check(page).relation == "better"
    comparison = {k: v for k, v in (page["comparison"] | keys).items() if v is not ...}
    assert reason in check(page | {"comparison": comparison}).reason


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"format": 1}, "must have format 2"),
        ({"verdict": "computed"}, "nothing to check"),
        ({"certificate": {}}, "both a certificate and a comparison"),
        ({"comparison": []}, "hold an object"),
        (
            {"terms": [["and"], ["implies", 0, 0], ["or"], ["implies", 0, 2]], "statement": 3},
            "and()",
        ),
    ],
)
def test_an_altered_header_is_rejected(check, page, keys, reason):
    assert reason in check(page | keys).reason


def test_no_part_of_a_comparison_can_be_nonsense(comparing, accepted_nonsense):
    rest = "; G or A; P pdep=1 S B"
    log = comparing(
        f"T and G B{rest}", f"T pand G B{rest}", explored("T"), old_fails="B A", cancelled="G"
    )
    assert accepted_nonsense(log, within="comparison") == [("only_new_fails", None)]


def test_a_proved_log_has_only_its_witnesses_checked(check, page, draft):
    log = draft.script("given: p").log(2) | {"comparison": page["comparison"]}
    assert "a proved log has no 'twins'" in check(log).reason
    for key in ("twins", "cancelled", "pieces", "order"):
        del log["comparison"][key]
    outcome = check(log)
    assert (outcome.relation, outcome.standing, outcome.instants) == ("better", "proved", None)
    log["comparison"]["only_old_fails"].reverse()
    assert "the other tree fails too" in check(log).reason


@pytest.mark.parametrize(
    ("old", "new", "pieces", "reason"),
    [
        ("T or A B; B lambda=0", "T or A", [], "old: nothing in it may be 'never'"),
        ("T or A", "T or A; P pdep=0 S A", [], "new: nothing in it may be 'never'"),
        ("T or A B", AND, [], OLD_ALONE),
        ("T or A", "T or B", [], OLD_ALONE),
        ("T or A", "T or A; D fdep S A", [], NEW_ALONE),
        ("T or A; P pdep=1 S A", "T or A; D fdep S A", [], NEW_ALONE),
        ("T or A", "T or A; A and B C", [], OLD_ALONE),
        ("T and A N; N not B", "T and A", [], NEW_ALONE),
        # Pieces must be apart, from each other and from the rest.
        (PAND, AND, [explored("T", ""), explored("", "T")], "an event of an earlier piece"),
        ("T pand K L; K true; L true", AND, [piece("T", ""), piece("K", "")], "a part of an earl"),
        (PAND, AND, [explored("T", "A")], "depends on 'B' other than through an output"),
        ("T not A", "T not A", [same("T")], "the not gate 'T'"),
        (f"{AND}; A prob=1 transient=1", AND, [explored("T A")], "its only output"),
        (f"{PAND}; R seq A B", PAND, [explored("R", "T")], "'R' is no event or gate"),
        (f"{PAND}; D fdep S A", PAND, [explored("T A°")], "a bound dependent"),
        # Events must age alike.
        ("T csp A B", "T wsp A B", [explored("T")], "'B' has two speeds"),
        (f"{AND}; R seq A B", AND, [explored("T")], "'B' has two speeds"),
        ("T wsp A B; B lambda=1 dorm=2", "T wsp A B; B lambda=1 dorm=3", [explored("T")], "speeds"),
        # Sides that are explored apart take their open orders apart.
        (f"{PAND}; D fdep S A B", f"{PAND}; D fdep S A B", [explored("T")], OLD_ALONE),
        # What is not the same.
        (PAND, "T pand B A", [same("T")], DIFFER),
        (PAND, "T pand< A B", [same("T")], DIFFER),
        (PAND, "T por A B", [same("T")], DIFFER),
        (AND, "T or A B", [same("T")], DIFFER),
        ("T vot2 A A B", "T vot2 A B B", [same("T")], DIFFER),
        ("T and A K; K true", "T and A K; K false", [same("T")], DIFFER),
        (PAND, f"{PAND}; D fdep B A", [same("T")], DIFFER),
        (f"{AND}; D fdep B T", f"{AND}; D fdep A T", [same("T")], DIFFER),
        (PAND, f"{PAND}; R seq A B", [same("T")], "'R' has no twin"),
        (f"{PAND}; R seq A B", PAND, [same("T")], "'R' has no twin"),
        (f"{PAND}; R seq A B", f"{PAND}; R seq B A", [same("T")], DIFFER),
        (PAND, f"{PAND}; A lambda=1 transient=1", [same("T")], DIFFER),
        ("T csp A B", "T hsp A B", [same("T")], DIFFER),
        ("T and G; G csp A B", "T and G B; G csp A B", [same("G B")], DIFFER),
        (
            "T or G H; G csp A B; H csp C D",
            "T or G H; G csp A B; H csp C D; J and B D; F fdep J T",
            [same("G H")],
            DIFFER,
        ),
        (PAND, PAND, [same("T A", "T B")], "its outputs are not twins"),
        (PAND, PAND, [same("T A", "T")], "its outputs are not twins"),
        (f"{PAND}; D fdep A T", f"{PAND}; D fdep A T", [same("T T°", "T° T")], "are not twins"),
    ],
)
def test_a_false_claim_of_equivalence_is_rejected(check, comparing, old, new, pieces, reason):
    assert reason in check(comparing(old, new, *pieces)).reason


@pytest.mark.parametrize(
    ("old", "new", "cancelled", "reason"),
    [
        ("T or G A; G pand A B", None, "G", NO_MODULE),
        ("T or G C; G pand A B; D fdep C A", None, "G", NO_MODULE),
        ("T or G C; G pand A B; D fdep A G", None, "G", NO_MODULE),
        ("T or G C; G pand A B; D fdep G A", None, "G", NO_MODULE),
        ("T pand A B; D fdep H B; H or T", None, "T", NO_MODULE),
        ("T or G; G and A N; N not B", None, "G", NO_MODULE),
        ("T or G; G not B", None, "G", NO_MODULE),
        ("T pand G K; G or A L; K true; L true", None, "G", NO_MODULE),
        ("T and G C; G or A B; C lambda=1 transient=1", None, "G", NO_MODULE),
        ("T csp C G; G or A B", None, "G", NO_MODULE),
        ("T and G C; G or A B; H or G; R seq C H", None, "G", NO_MODULE),
        ("T or G; G or A; R seq A B", None, "R", NO_MODULE),
        ("T or G; G pand A B", "T or G A; G pand A B", "G", NO_MODULE),
        ("T or G; G pand A B", "T or G; G pand B A", "G", DIFFER),
        ("T or G; G pand A B", None, "G T", "one cancelled gate is inside another"),
        ("T or G; G pand A B", None, "G G", "must be distinct"),
        ("T or G; G pand A B", "T or G; G pand A B; D fdep S G", "G", NEW_ALONE),
    ],
)
def test_only_a_shared_module_cancels(check, comparing, old, new, cancelled, reason):
    assert reason in check(comparing(old, new or old, cancelled=cancelled)).reason


def test_a_cancelled_gate_is_not_the_event_of_its_name(check, comparing):
    log = comparing("T or G; G pand A B", "T or H G; H pand A B", twins=["G H"], cancelled="G")
    assert NEW_ALONE in check(log).reason
    log["comparison"] |= {"relation": "worse", "only_new_fails": ["G"]}
    assert check(log).relation == "worse"


@pytest.mark.parametrize(
    ("old", "new", "pieces", "keys"),
    [
        ("T vot2 A B C", "T or G H; G and A B; H and C J; J or A B", [], {}),
        ("T or A; D fdep S A; E fdep A S", "T or A S", [], {}),
        ("T or A N; N not A", "T true", [], {}),
        ("T or A; P pdep=0.5 S A", "T or A G; G and S P", [], {}),
        (AND, "T or G H; G pand A B; H pand B A", [explored("T", "G H")], {}),
        ("T hsp A B", AND, [explored("T")], {}),
        ("T csp A B", "T wsp A B; B lambda=1 dorm=0", [same("T")], {}),
        ("T csp A B", f"{AND}; R seq A B", [explored("T")], {}),
        ("T and G B; G pand A B", "T or G; G pand A B", [piece("G B", None, True, True)], {}),
        ("T or G S; G pand A B", "T or G; G pand A B; D fdep S G", [same("G°")], {}),
        ("T or A B; D fdep B A", "T or A B", [explored("A A° B", "A B")], {}),
        (f"{PAND}; D fdep S A B", f"{PAND}; D fdep S B A", [same("T")], {}),
        ("T or G C; G csp A B", "T or C H; H csp A B", [], {"twins": ["G H"], "cancelled": "G"}),
        ("T pand G C; G or A B", "T pand G C; G or B A", [explored("T")], {"cancelled": "G"}),
        ("T or G C; G pand A B", "T or C", [piece("G", "")], {"old_fails": "A B"}),
        ("T or C", "T or G C; G pand A B", [explored("", "G")], {"new_fails": "A B"}),
        ("T true", "T or A", [], {"old_fails": ""}),
        (PAND, "T pand B A", [], {"old_fails": "A B", "new_fails": "B A"}),
    ],
)
def test_a_true_relation_is_accepted(check, comparing, old, new, pieces, keys):
    log = comparing(old, new, *pieces, **keys)
    outcome = check(log)
    assert outcome.reason is None
    assert (outcome.relation, outcome.standing) == (log["comparison"]["relation"], "checked")


@pytest.mark.parametrize("key", ["old_fails", "new_fails"])
def test_an_open_order_is_no_witness_against_the_same_tree(check, comparing, key):
    tree = f"{PAND}; D fdep S A B"
    assert check(comparing(tree, tree, cancelled="T")).relation == "equivalent"
    log = comparing(tree, tree, cancelled="T", **{key: "S"})
    assert "the other tree fails too" in check(log).reason


def test_a_witness_passes_over_what_cannot_fail(check, comparing):
    log = comparing("T and B A", "T or G C; G csp A B", old_fails="B A", new_fails="C")
    assert check(log).relation == "incomparable"


def test_the_work_is_limited(check, comparing, monkeypatch):
    monkeypatch.setattr(work, "MAX_WORK", 20_000)
    tree = "T hsp " + " ".join(f"e{n}" for n in range(30))
    assert "work limit" in check(comparing(tree, tree, explored("T"))).reason
    assert check(comparing(tree, tree, same("T"))).accepted


def test_an_unknown_answer_confirms_nothing(check, page):
    class Unsure:
        def solve(self, query):
            return "unknown"

    assert "cvc5 does not confirm" in check(page, solver=Unsure()).reason


def fails_alone(runs, events):
    """For each of two trees, whether it can fail where the other does not."""
    alone, seen = [False, False], set()
    todo = [(frozenset(events), *[frozenset(run.settled([run.first()])) for run in runs])]
    while todo:
        left, *sides = entry = todo.pop()
        if entry not in seen:
            seen.add(entry)
            pairs = list(zip(runs, sides, strict=True))
            old, new = [{run.top in state[0] for state in states} for run, states in pairs]
            alone[0] |= True in old and False in new
            alone[1] |= True in new and False in old
            todo += [
                (left - {e}, *[frozenset(run.after(states, e, True)) for run, states in pairs])
                for e in left
            ]
    return alone


def test_random_revisions(comparing, random_tree, literal, solver):
    """Where speeds are equal, one explored piece decides equivalence."""
    found = set()
    for seed in range(int(os.environ.get("SENPROOF_TREES", "25"))):
        random = Random(seed)
        old = random_tree(random, 4).replace("lambda=0", "lambda=1")
        kinds = [kind for kind in (" and ", " or ", " pand ", " por ", " vot2 ") if kind in old]
        new = old.replace(random.choice(kinds), random.choice([" and ", " pand ", " por "]), 1)
        comparison = comparing(old, new, explored("top"))["comparison"]
        factors = {}
        trees = [read_structure(comparison[key], factors) for key in ("old", "new")]
        try:
            said = check_comparison(comparison, False, solver)
        except Rejected as error:
            said = str(error)
        if "two speeds" not in said:
            alone = fails_alone(
                [literal(t.tree) for t in trees], {*trees[0].events, *trees[1].events}
            )
            expected = OLD_ALONE if alone[0] else NEW_ALONE if alone[1] else "equivalent"
            assert expected in said, (old, new)
            found.add(expected)
    assert len(found) == 3
