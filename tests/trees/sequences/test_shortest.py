"""Minimal cut sequences. An entry is written "A B" for one order, and "A+B" for any order."""

from collections import Counter
from dataclasses import replace

import pytest

from senproof.errors import InputError
from senproof.trees import analyze
from senproof.trees.model import Gate
from senproof.trees.sequences.certificate import certified_sequences, certified_sets


def written(found):
    return [("+" if any_order else " ").join(events) for events, any_order in found.shortest]


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("T or A G; G and B C;", ["A", "B+C"]),
        ("T pand A B;", ["A B"]),
        ("T por A B;", ["A"]),
        ("T csp A B;", ["A B"]),
        ("T wsp A B; B lambda=1 dorm=0.1;", ["A+B"]),
        ("T wsp A B; F fdep S A B;", ["S", "A+B"]),
        ("T and A B; Q seq B A;", ["B A"]),
        ("T and A B; Q mutex A B;", []),
        ("T and G C; G csp A B;", ["A B C", "A C B", "C A B"]),
        ("T pand G C; G and A B;", ["A B C", "B A C"]),
        # Taking the spare is a way to fail another gate.
        ("T csp A S; R csp B S;", ["A S", "B A"]),
        # Of the two orders of the dependents, the worse counts.
        ("T pand A B; F fdep S B A;", ["S", "A B"]),
        ("T pand A B; P pdep=0.1 S A;", ["A B", "P S B", "S P B"]),
        ("T csp A B; B prob=0.5;", ["A+B"]),
        ("T wsp A B; A lambda=0; F fdep S A;", ["B+S"]),
        ("T or A B; A prob=0;", ["B"]),
        ("T and G N; N not C; G pand A B;", ["A B"]),
        ("T or N C; N not G; G pand A B;", [""]),
        ("T csp A B; A shape=2 rate=1; R csp C B;", ["A B", "C A"]),
    ],
)
def test_all_sequences_of_a_small_tree(lettered, body, expected):
    found = analyze(lettered(body), quick=True).cut_sequences()
    assert written(found) == expected
    assert found.order == (len(found.shortest[0].events) if expected else None)


def test_a_module_that_has_failed_from_the_start(lettered):
    tree = lettered("T and G B; G por H A;")
    tree = replace(tree, elements={**tree.elements, "H": Gate("H", 0, "true", ())})
    assert written(analyze(tree, quick=True).cut_sequences()) == ["B"]


def test_a_parameter_decides_once_it_has_a_value(lettered):
    analysis = analyze(lettered("param d; T wsp A B; B lambda=1 dorm=d;"), quick=True)
    assert written(analysis.cut_sequences()) == ["A+B"]
    assert written(analysis.with_values({"d": 0}).cut_sequences()) == ["A B"]


def test_the_orders_of_one_set_do_not_fill_the_list(lettered):
    tree = lettered("T and G C D H; G csp A B; H or E F;")
    found = analyze(tree, quick=True).cut_sequences(4)
    assert sorted(Counter(frozenset(each.events) for each in found.shortest).values()) == [2, 2]


def test_a_limit_says_how_far_the_search_got(lettered):
    units = " ".join(f"U{n}" for n in range(30))
    analysis = analyze(lettered(f"T or A G; G wsp {units};"), quick=True, max_states=100)
    assert analysis.cut_sequences(1) == (1, ((("A",), False),), "", 0)
    found = analysis.cut_sequences()
    assert (found.order, written(found), found.stopped) == (1, ["A"], "--max-states 100")
    assert 1 <= found.searched < 30
    late = analyze(lettered(f"T wsp {units};"), quick=True, timeout=1e-9).cut_sequences()
    assert (late.order, late.stopped) == (None, "--timeout 1e-09")


def test_the_order_needs_no_list(lettered):
    analysis = analyze(lettered("T pand A B C;"), quick=True)
    assert analysis.cut_sequences(0)[:2] == (3, ())
    with pytest.raises(InputError, match="number of cut sequences"):
        analysis.cut_sequences(-1)
    with pytest.raises(InputError, match="at most 1,000,000"):
        analysis.cut_sequences(10**9)


def test_a_certificate_holds_what_a_checker_can_afford(lettered):
    entries = [([f"E{n}" for n in range(k)], True) for k in (2, 11, 13)]
    assert len(certified_sequences(lettered("T pand A B;"), {}, entries)["listed"]) == 2
    assert len(certified_sequences(lettered("T and A B;"), {}, entries)["listed"]) == 3
    sets = [[0], list(range(20))]
    assert (certified_sets(sets, False), certified_sets(sets, True)) == (sets, [[0]])


def test_against_all_orders(all_orders):
    assert Counter(map(all_orders.check_sequences, range(60)))["sequences agree"] >= 45
