"""The relation between two trees, its witnesses, and how strong the evidence is."""

from collections import Counter

import pytest

from senproof.errors import InputError
from senproof.prover import Proof, find_proof
from senproof.trees import diff, open_psa, parse
from senproof.trees.comparison.theorem import Stating
from senproof.trees.sequences.structures import lawless, structure_of

WARM = "B lambda=1 dorm=0.5;"
OPEN = "G pand A B; F fdep S A B;"  # S leaves the order of A and B open
POOL = "G wsp A S; H wsp B S; S lambda=1 dorm=0.5;"


@pytest.mark.parametrize(
    ("old", "new", "relation", "verdict", "only_old", "only_new"),
    [
        (
            "T 2of3 A B C;",
            "T or G H; G and A B; H and C I; I or A B;",
            "equivalent",
            "proved",
            None,
            None,
        ),
        ("T 2of3 A B C;", "T and A G; G or B C;", "better", "proved", "BC", None),
        ("T and A B;", "T or A C;", "worse", "proved", None, "A"),
        ("T and A B;", "T and A N; N not B;", "incomparable", "proved", "AB", "A"),
        ("T and A B;", "T pand A B;", "better", "proved", "BA", None),
        ("T pand A B;", "T pand B A;", "incomparable", "proved", "AB", "BA"),
        ("T and A B;", "T or G H; G pand A B; H pand B A;", "equivalent", "proved", None, None),
        ("T and A B;", "T hsp A B;", "equivalent", "proved", None, None),
        ("T por A B;", "T or A;", "worse", "proved", None, "BA"),
        ("T and A B; F fdep S A B;", "T or S G; G and A B;", "equivalent", "proved", None, None),
        (
            f"T or G C; G wsp A B; {WARM}",
            f"T and C H; H wsp A B; {WARM}",
            "better",
            "proved",
            "C",
            None,
        ),
        ("T csp A B;", "T csp A B C;", "better", "checked", "AB", None),
        ("T csp A B;", "T csp A B; F fdep S A B;", "worse", "checked", None, "S"),
        ("T csp A B;", "T and A B; Q seq A B;", "equivalent", "checked", None, None),
        (
            "T csp A B; F fdep S A B;",
            "T csp A B; P pdep=0.5 S A B;",
            "better",
            "checked",
            "S",
            None,
        ),
        # The outputs of a shared pool are not independent: one gate fails after two failures.
        (f"T or G H; {POOL}", f"T and G H; {POOL}", "better", "checked", "AB", None),
        (
            "T or G C; G and A B; Q mutex A B;",
            "T or C H; H pand A B; Q mutex A B;",
            "equivalent",
            "checked",
            None,
            None,
        ),
        # An open order cancels with its module, also below a gate that changes.
        (f"T or G C; {OPEN}", f"T or C G; {OPEN}", "equivalent", "checked", None, None),
        (f"T and G C; {OPEN}", f"T pand G C; {OPEN}", "better", "checked", "CS", None),
        (f"T or G; {OPEN}", "T and A B; F fdep S A B;", "worse", "computed", None, "S"),
    ],
)
def test_a_decided_relation(lettered, old, new, relation, verdict, only_old, only_new):
    found = diff(lettered(old), lettered(new))
    assert (found.relation, found.verdict) == (relation, verdict)
    witnesses = found.only_old_fails, found.only_new_fails
    for witness, expected in zip(witnesses, (only_old, only_new), strict=True):
        assert (witness and len(witness)) == (expected and len(expected))
    if "pand" in new:
        assert [each and "".join(each) for each in witnesses] == [only_old, only_new]


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("T and A B;", "T csp A B;", '"B" can fail in the old tree but not in the new one'),
        ("T and A B; Q seq A B;", "T and A B;", '"B" can fail in the new tree but not in the old'),
        (f"T wsp A B; {WARM}", "T wsp A B; B lambda=1 dorm=0.25;", "0.5 in the old tree and 0.25"),
        ("T csp A B C;", "T csp A C B;", 'After "A", "C" can fail in the new tree'),
        (f"T or G; {OPEN}", "T pand A H; H or B; F fdep S A B;", "order of simultaneous failures"),
    ],
)
def test_a_relation_without_a_sound_meaning(lettered, old, new, reason):
    found = diff(lettered(old), lettered(new))
    assert (found.relation, found.verdict) == ("undecided", "computed")
    assert reason in " ".join(found.remarks)


def test_ties_are_excluded_only_where_they_matter(lettered):
    assert not diff(lettered("T and A B;"), lettered("T pand A B;")).result.statement.assume
    strict = diff(lettered("T pand A B;"), lettered("T pand-excl A B;"))
    assert strict.relation == "equivalent"
    assert [fact.op for fact in strict.result.statement.assume] == ["distinct"]


@pytest.mark.parametrize(
    "witnesses", [(None, None), (None, "AB"), ("AB", None), ("B", None), ("BA", "AB")]
)
def test_a_wrong_relation_or_witness_is_no_theorem(lettered, witnesses):
    trees = [lettered("T and A B;"), lettered("T pand A B;")]
    stating = Stating(*(lawless(tree, structure_of(tree, {})) for tree in trees))
    assert isinstance(find_proof(stating.claim("x", "BA", None, False).statement), Proof)
    assert not isinstance(find_proof(stating.claim("x", *witnesses, False).statement), Proof)


def test_what_is_shared_is_not_explored(lettered):
    """1,000 states hold neither module, and the second is below the changed gate."""
    units = [f"U{n}" for n in range(30)]
    pairs = "".join(f"G{n} and V{n} W{n};" for n in range(100))
    shared = f"M wsp {' '.join(units)}; S or {' '.join(f'G{n}' for n in range(100))}; {pairs}"
    old, new = (lettered(f"T or M K; K {kind} S C; {shared}") for kind in ("and", "pand"))
    found = diff(old, new, quick=True, max_states=1000)
    assert (found.relation, found.verdict, found.remarks) == ("better", "checked", ())
    assert len(found.only_old_fails) == 3 and found.only_old_fails[0] == "C"
    assert found.gates == (("K",), ("K",))


def test_a_limit_leaves_the_relation_undecided(lettered):
    units = " ".join(f"U{n}" for n in range(20))
    found = diff(lettered(f"T and {units};"), lettered(f"T pand {units};"), max_states=50)
    assert found.relation == "undecided"
    assert "stopped at --max-states 50" in found.remarks[0]


def test_laws_are_compared_by_value_in_any_format(lettered):
    old = lettered("param x; T or A B C; A lambda=1e-3 dorm=0.5; B lambda=x; C prob=0;")
    new = lettered("T or A B C D; A lambda=0.001; B lambda=2; C prob=0.1;")
    found = diff(old, parse(open_psa(new)), {"x": 2}, quick=True)
    assert (found.changed, found.removed, found.added) == (("C",), (), ("D",))
    assert diff(old, new, quick=True).changed == ("B", "C")
    assert found.figures([1]).likelier == [True]
    with pytest.raises(InputError, match='no param is named "y"'):
        diff(old, new, {"y": 1})


def test_against_all_orders(all_orders):
    outcomes = Counter(map(all_orders.check_relation, range(120)))
    assert min(outcomes[word] for word in ("equivalent", "better", "worse")) > 0


def test_cancelling_against_all_orders(all_orders):
    assert len(set(map(all_orders.check_cancelling, range(15)))) > 3
