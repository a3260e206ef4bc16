"""False statements are refuted by models that hold up when read back; true ones never are."""

import json
import os
import subprocess
import sys
from functools import reduce
from itertools import combinations

import pytest

from senproof import *
from senproof.finite_models import FiniteModel, counterexamples, evaluate, find_counterexample
from senproof.terms import CERTAIN, IMPOSSIBLE, INDEX, Term, make, nat, replace, subterms, var
from senproof.theorems import report

X, Y, Z, A, D = lifetimes("X"), *map(lifetime, "YZAD")
L, L1, L2, J, S = *map(index_set, ["L", "L1", "L2", "J"]), index_sets("S")
t, u, p = map(instant, "tup")


def works(i):
    return drbd_event(X[i], t)


def survives(switches):
    return product(switches, lambda i: rel(X[i], t))


def series(switches):
    return eq(rel(nr_and(switches, X), t), survives(switches))


def refuted(assume, claim, hint=None):
    statement = Statement("false", assume, claim)
    found = find_counterexample(statement, hint)
    assert found is not None
    model = FiniteModel.from_json(json.loads(json.dumps(found.to_json(), allow_nan=False)))
    assert all(evaluate(fact, model) is True for fact in statement.assume)
    assert evaluate(claim, model) is False
    return found


SETS = [finite(L1, L2), nonempty(L1, L2)]
PATHS = eq(rel(r_or(nr_and(L1, X), nr_and(L2, X)), t), 1 - (1 - survives(L1)) * (1 - survives(L2)))
THREE = indices(1, 2, 3)
BOTH = prob(dft_event(Y, t) & dft_event(Z, t))

FALSE = {
    "overlap": ([SETS, independent(L1 | L2, works)], PATHS),
    "no independence": ([SETS, disjoint(L1, L2)], PATHS),
    "each set but not the union": (
        [SETS, disjoint(L1, L2), independent(L1, works), independent(L2, works)],
        PATHS,
    ),
    "pairwise only": (
        [independent(indices(*pair), works) for pair in combinations((1, 2, 3), 2)],
        series(THREE),
    ),
    "pairwise only, generic": (
        [finite(L), forall(L, lambda i: forall(L, lambda j: independent(indices(i, j), works)))],
        series(L),
    ),
    "pairwise by equations": (
        [series(indices(*pair)) for pair in combinations((1, 2, 3), 2)],
        series(THREE),
    ),
    "threes only": (
        [independent(indices(*three), works) for three in combinations(range(4), 3)],
        series(indices(*range(4))),
    ),
    "independent at another instant": (
        [finite(L), independent(L, lambda i: drbd_event(X[i], u))],
        series(L),
    ),
    "overlapping family": (
        [finite(J), forall(J, lambda j: finite(S[j])), independent(union(J, S), works)],
        eq(rel(nr_and(J, lambda j: nr_and(S[j], X)), t), product(J, lambda j: survives(S[j]))),
    ),
    "tie": ([], eq(wsp(Y, A, D), r_wsp(Y, A, D))),
    "tie with the dormant spare": ([distinct(Y, A)], eq(wsp(Y, A, D), r_wsp(Y, A, D))),
    "infinity": ([le(0, Y)], proper(Y)),
    "negative lifetime": ([], eq(n_and(indices(1), X), X[1])),
    "negative instant": (
        [finite(L), nonempty(L)],
        eq(dft_event(n_and(L, X), t), intersection(L, lambda i: dft_event(X[i], t))),
    ),
    "empty set": ([finite(L), forall(L, lambda i: proper(X[i]))], proper(n_or(L, X))),
    "large literal": (
        [finite(L), independent(L, works)],
        eq(
            rel(nr_and(L, X), t),
            product(L, lambda i: where(eq(i, 10**12), cdf(X[i], t), rel(X[i], t))),
        ),
    ),
    "hidden literal": (
        [finite(L), independent(L, works)],
        eq(
            rel(nr_and(L, X), t),
            product(L, lambda i: where(eq(7 * i + 3, 70_003), 1, rel(X[i], t))),
        ),
    ),
    "fixed probabilities": (
        [eq(cdf(Y, t), Fraction(1, 3)), eq(cdf(Z, t), Fraction(2, 7))],
        eq(BOTH, Fraction(2, 21)),
    ),
    "fixed and independent": (
        [independent(THREE, works), forall(THREE, lambda i: eq(rel(X[i], t), Fraction(9, 10)))],
        eq(rel(nr_and(THREE, X), t), Fraction(81, 100)),
    ),
    "a named probability": (
        [independent(THREE, works), forall(THREE, lambda i: eq(rel(X[i], t), p))],
        eq(rel(nr_and(THREE, X), t), p * p),
    ),
    "a fixed joint probability": (
        [eq(BOTH, Fraction(1, 8)), eq(cdf(Y, t), Fraction(1, 2)), eq(cdf(Z, t), Fraction(1, 2))],
        eq(cdf(d_or(Y, Z), t), Fraction(3, 4)),
    ),
    "probability zero is not impossible": ([eq(cdf(Y, t), 0)], eq(dft_event(Y, t), IMPOSSIBLE)),
    "probability one is not certain": ([eq(cdf(Y, t), 1)], eq(dft_event(Y, t), CERTAIN)),
    "equal laws": ([eq(cdf(Y, t), cdf(Z, t))], eq(dft_event(Y, t), dft_event(Z, t))),
    "defined lifetime": (
        [eq(Y, d_or(X[1], X[2])), independent(indices(1, 2), works)],
        eq(cdf(Y, t), cdf(X[1], t) + cdf(X[2], t)),
    ),
    "ordered lifetimes": ([le(Y, Z), le(Z, A)], eq(BOTH, cdf(Y, t) * cdf(Z, t))),
    "differs from two members on": (
        [finite(L), nonempty(L), independent(L, works)],
        eq(cdf(n_or(L, X), t), product(L, lambda i: cdf(X[i], t))),
    ),
    "differs from three members on": (
        [finite(L), member(1, L), independent(L, works)],
        le(Fraction(1, 4), product(L, lambda i: Fraction(1, 2))),
    ),
    "a large given set": (
        [subset(indices(*range(8)), L), finite(L), independent(L, works)],
        eq(rel(nr_and(L, X), t), survives(indices(*range(8)))),
    ),
    "a bound that rarely fails": ([], le(cdf(Y, t), Fraction(999, 1000))),
    "an instant in a narrow range": (
        [le(Fraction(71, 10), t), le(t, Fraction(72, 10))],
        eq(cdf(Y, t), rel(Y, t)),
    ),
    "a claim of independence": ([], independent(indices(1, 2), works)),
    "no variables": ([], eq(1, 2)),
    "sets alone": ([disjoint(L1, L2)], disjoint(image(L1, lambda i: 2 * i), L2)),
}


@pytest.mark.parametrize("name", FALSE)
def test_a_false_statement_is_refuted(name):
    refuted(*FALSE[name])


def test_an_overlap_reads_in_the_users_names():
    claim = eq(rel(r_and(nr_and(L1, X), nr_and(L2, X)), t), survives(L1) * survives(L2))
    found = refuted([SETS, independent(L1 | L2, works)], claim)
    assert str(found) == (
        "L1 = {1}, L2 = {1}, t = 1, P(X[1] ≤ t) = 1/2: the left side is 1/2, the right side 1/4"
    )
    assert found.lines() == [
        "L1 = {1}, L2 = {1}, t = 1",
        "P(X[1] ≤ t) = 1/2: X[1] is 1 or 2",
        "the left side is 1/2, the right side 1/4",
    ]


def test_the_false_part_of_a_claim_is_named():
    found = refuted([member(4, L)], le(t, t) & forall(L, lambda i: le(i, 3) & le(0, i)))
    assert found.reason == "in 4 ≤ 3, the left side is 4, the right side 3"


def test_a_hint_leads_to_sets_that_the_search_alone_misses():
    shifted = image(L2, lambda i: 3 * i + 500)
    # The right side is wrong only where the two sets meet, and both forms agree on 0 and 1.
    assume = [SETS, independent(L1 | shifted, works), forall(L2, lambda i: le(40, i))]
    claim = eq(rel(nr_and(L1 | shifted, X), t), survives(L1) * survives(shifted))
    k = var("k", INDEX)
    found = refuted(assume, claim, ((member(k, L1),), ~member(k, shifted)))
    assert evaluate(disjoint(L1, shifted), found.model) is False


@pytest.mark.parametrize("name", ["2.4", "2.9", "4.3", "5.2"])
def test_a_true_theorem_has_none_whatever_the_hint(name, monkeypatch):
    monkeypatch.setattr(counterexamples, "STEPS", 80_000)
    assert find_counterexample(report()[name], ((), disjoint(L, L1))) is None


def variants():
    for name, theorem in report().items():
        facts = theorem.assume
        for n, fact in enumerate(facts):
            rest = [*facts[:n], *facts[n + 1 :]]
            ties = any(part.op == "distinct" for part in subterms(fact))
            if ties or (fact.op == "independent"):
                yield pytest.param(rest, theorem.claim, id=f"{name} without H{n + 1}")
        if theorem.claim.args[0].op == "prob":
            left, right = theorem.claim.args
            factor = [part for part in subterms(right) if part.op == "product"][-1]
            changed = replace(right, {factor: factor * factor})
            yield pytest.param(facts, eq(left, changed), id=f"{name} with a factor twice")


@pytest.mark.parametrize(("assume", "claim"), list(variants()))
def test_a_weakened_or_changed_theorem_is_refuted(assume, claim):
    refuted(assume, claim)


@pytest.mark.parametrize(
    ("name", "dropped"),
    [("2.3", 1), ("2.4", 3), ("2.9", 1), ("2.11", 6), ("4.1", 1), ("4.2", 10), ("4.3", 11),
     ("4.4", 15), ("4.7", 12), ("4.8", 10)],
)  # fmt: skip
def test_a_theorem_without_a_condition_on_its_sets_is_refuted(name, dropped):
    facts = list(report()[name].assume)
    del facts[dropped - 1]
    refuted(facts, report()[name].claim)


def rebuilt(term, change):
    return change(Term(term.op, [rebuilt(arg, change) for arg in term.args], term.data))


@pytest.mark.parametrize("name", ["4.3", "4.4", "4.7", "4.8"])
def test_pairs_of_neighbours_are_refuted(name):
    def halve(term):
        return term.args[1] if term.op == "mul" and term.args[0] is nat(2) else term

    theorem = report()[name]
    refuted([rebuilt(fact, halve) for fact in theorem.assume], rebuilt(theorem.claim, halve))


@pytest.mark.parametrize("name", ["4.3", "4.7"])
def test_a_network_with_only_each_set_independent_is_refuted(name):
    theorem = report()[name]
    (whole,) = [fact for fact in theorem.assume if fact.op == "independent"]
    pairs = theorem.abbreviations["Pairs"]
    parts = [indices(0), *(index_set(f"L{n}") for n in range(1, 5)), pairs]
    each = [make("independent", part, whole.args[1]) for part in parts]
    refuted([*(fact for fact in theorem.assume if fact is not whole), *each], theorem.claim)


@pytest.mark.parametrize("flaw", ["overlap", "dependence", "formula"])
def test_forty_parallel_paths(flaw):
    sets = [index_set(f"L{n}") for n in range(40)]
    apart = disjoint(*sets[:-1]) if flaw == "overlap" else disjoint(*sets)
    covered = reduce(lambda a, b: a | b, sets[:-1] if flaw == "dependence" else sets)
    counted = sets[:-1] if flaw == "formula" else sets
    closed = 1 - reduce(lambda a, b: a * b, [1 - survives(part) for part in counted])
    claim = eq(rel(r_or(*[nr_and(part, X) for part in sets]), t), closed)
    found = refuted([finite(*sets), nonempty(*sets), apart, independent(covered, works)], claim)
    assert len(found.lines()) < 10
    assert len(str(found)) < 1000


def test_a_tree_with_a_thousand_leaves():
    leaves = [dft_event(X[k], t) for k in range(1000)]
    votes = [at_least(2, *leaves[k : k + 4]) for k in range(0, 1000, 4)]
    assume = independent(indices(*range(1000)), lambda i: dft_event(X[i], t))
    found = refuted(assume, eq(prob(make("inter", *votes)), make("mul", *map(prob, votes[1:]))))
    assert len(str(found)) < 3000


def test_every_process_finds_the_same_models():
    script = """if True:
        from senproof import Statement
        from senproof.finite_models import find_counterexample, find_witness
        from senproof.theorems import report
        for name, n in [("2.7", 7), ("4.4", 10), ("5.2", 2)]:
            whole = report()[name]
            weaker = Statement(name, whole.assume[:n] + whole.assume[n + 1:], whole.claim)
            print(find_witness(whole).to_json(), find_counterexample(weaker).to_json())
    """
    outputs = {
        subprocess.check_output(
            [sys.executable, "-c", script], env=os.environ | {"PYTHONHASHSEED": seed}
        )
        for seed in "12"
    }
    assert len(outputs) == 1
